package io.pagelab.hunt.model.subject;

import io.pagelab.frame.Bank;
import io.pagelab.frame.FrameWords;
import io.pagelab.frame.Frames;
import io.pagelab.stress.suite.HeapMemory;
import java.util.List;
import org.jetbrains.lincheck.datastructures.Operation;

/** A page in the lower of two tiers, which is promoted under its readers' pins. Whoever leaves last frees its old frame. */
@Model(
        name = "twins",
        promise = "A promoted page's old frame is freed once, by the last reader to leave it",
        shape = "2 tiers of 1 frame",
        races = {
            "pin; unpin | promote | pin unpin", // Each of the three may be the last.
            "promote | promote | pin unpin", // Only one makes a copy.
            "pin promote; unpin | want | pin unpin" // A late writer's mark fails the last reader's CAS.
        })
public final class TwinsModel extends Subject {
    private static final int COPY = 0;
    private static final int ORIGINAL = 1;

    private final Frames frames =
            new Frames(new HeapMemory(), List.of(Bank.Shape.home(1, 6), new Bank.Shape(1, 1, 6, null)), () -> {});
    private final FrameWords words = frames.words();
    private final PinLedger ledger = new PinLedger();

    public TwinsModel() {
        words.unlock(ORIGINAL, words.claim(frames.bankOf(ORIGINAL).freeList().take(0)));
    }

    @Operation
    public boolean pin(@Caller int thread) {
        return ledger.pinned(thread, words.tryPin(ORIGINAL));
    }

    @Operation
    public void unpin(@Caller int thread) {
        if (ledger.unpinning(thread)) {
            frames.unpin(ORIGINAL);
        }
    }

    /** The steps of {@code Mover}, without the bytes and the entry. */
    @Operation
    public boolean promote() {
        if (!words.tryPin(ORIGINAL)) {
            return false;
        }
        if (!frames.twins().tryBegin(ORIGINAL)) {
            frames.unpin(ORIGINAL);
            return false;
        }
        require(frames.home().freeList().take(0) == COPY, "the page was promoted twice");
        long held = words.claim(COPY);
        frames.twins().markCopy(ORIGINAL, COPY);
        words.downgradeToPin(COPY, held);
        frames.twins().pair(ORIGINAL, COPY);
        frames.freeIfSuperseded(ORIGINAL);
        return true;
    }

    @Operation
    public void want() {
        words.markWanted(ORIGINAL);
        words.clearWanted(ORIGINAL);
    }

    @Override
    String settle() {
        boolean promoted = frames.home().freeList().size() == 0;
        int readers = ledger.pins();
        int freed = frames.bankOf(ORIGINAL).freeList().size();
        String state = "with " + readers + " readers of a page that was " + (promoted ? "" : "not ") + "promoted, ";
        require(freed == (promoted && readers == 0 ? 1 : 0), state + "its old frame was freed " + freed + " times");
        int ofPair = promoted && readers > 0 ? 1 : 0;
        require(FrameWords.pins(words.get(ORIGINAL)) == readers + ofPair, state + "the old frame's pins are wrong");
        require(FrameWords.pins(words.get(COPY)) == ofPair, state + "the new frame's pins are wrong");
        return freed + " freed";
    }
}
