package io.pagelab.hunt.model.subject;

import io.pagelab.quota.Account;
import io.pagelab.quota.Charges;
import io.pagelab.stress.suite.HeapMemory;
import java.util.stream.IntStream;
import org.jetbrains.lincheck.datastructures.Operation;

/** A space's account, and an heir to whom anyone may hand its charges. Each thread holds the frame of its own number. */
@Model(
        name = "quota",
        promise = "An account stays within its limit, and counts exactly the frames that are charged to it",
        shape = "3 frames, a limit of 2",
        races = {
            "charge | charge | charge", // The third would pass the limit.
            "charge; release | handOver(0) | drop(0)", // Only one settles the charge.
            "charge; release charge | charge release | charge", // Slots of the ring are vacated and reused.
            "copy | copy | copy" // The second would leave no room for an original.
        })
public final class QuotaModel extends Subject {
    private static final int LIMIT = 2;

    private final Charges charges = new Charges(new HeapMemory(), THREADS);
    private final Account account = charges.open(LIMIT);
    private final Account heir = charges.open(LIMIT);
    private final Ledger copier = new Ledger("turn to copy", 1);

    @Operation
    public boolean charge(@Caller int frame) {
        boolean fits = charges.weightOf(frame) == 0 && account.tryReserve(1);
        if (fits) {
            charges.bind(frame, 1, account);
        }
        return fits;
    }

    @Operation
    public void release(@Caller int frame) {
        charges.release(frame);
        require(charges.weightOf(frame) == 0, "frame " + frame + " is still charged after its release");
    }

    @Operation
    public void handOver(@Below(THREADS) int frame) {
        charges.handOver(frame, account, heir);
    }

    @Operation
    public void drop(@Below(THREADS) int frame) {
        charges.handOver(frame, account, null);
    }

    /** Under this limit, copies of a file's pages take turns. */
    @Operation
    public boolean copy(@Caller int thread) {
        boolean began = account.tryBeginCopy(1);
        if (began) {
            copier.took(thread, 0);
            require(account.charged() <= LIMIT, "the account passed its limit");
            copier.giveUp(thread);
            account.endCopy(1);
        }
        return began;
    }

    @Override
    String settle() {
        require(account.charged() <= LIMIT, account.charged() + " frames are charged, over a limit of " + LIMIT);
        return framesOf(account) + " and " + framesOf(heir) + " charged";
    }

    private int framesOf(Account owner) {
        int charged = 0;
        for (int frame = 0; frame < THREADS; frame++) {
            int expected = charges.isChargedTo(frame, owner) ? 1 : 0;
            require(
                    slotsOf(frame, owner) == expected,
                    "a ring has frame " + frame + " " + slotsOf(frame, owner) + " times");
            charged += expected;
        }
        require(owner.charged() == charged, charged + " frames are charged, but " + owner.charged() + " are counted");
        require(charges.tryRetire(owner) == (charged == 0), "a charge was settled twice");
        return charged;
    }

    private static long slotsOf(int frame, Account owner) {
        return IntStream.range(0, owner.slots())
                .filter(slot -> owner.frameAt(slot) == frame)
                .count();
    }
}
