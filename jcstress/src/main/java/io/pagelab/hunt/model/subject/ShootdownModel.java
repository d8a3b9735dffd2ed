package io.pagelab.hunt.model.subject;

import static java.util.Objects.requireNonNull;

import io.pagelab.shootdown.Section;
import io.pagelab.shootdown.Shootdowns;
import io.pagelab.shootdown.TlbMode;
import io.pagelab.shootdown.TlbSettings;
import io.pagelab.shootdown.Users;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jetbrains.lincheck.datastructures.Operation;

/** One space in eager mode. Handles open, make an access and close, while others revoke its translations. */
@Model(
        name = "shootdown",
        promise = "When a shootdown returns, no access still uses an older generation",
        shape = "1 space, eager mode",
        races = {
            "access | access | revoke", // Two handles take their places and join the space at once.
            "access access | revoke | revoke" // A place is given back and taken again under two waits.
        })
public final class ShootdownModel extends Subject {
    private final Shootdowns shootdowns = new Shootdowns(new TlbSettings(TlbMode.EAGER, 1), Duration.ofSeconds(1));
    private final Users users = new Users();
    private final AtomicLong generation = new AtomicLong();
    private final UseLedger ledger = new UseLedger();

    @Operation
    public void access() {
        Section section = requireNonNull(shootdowns.newSection());
        section.enter(users, 0);
        long seen = generation.get();
        section.caughtUp(seen);
        ledger.use(seen);
        section.close();
    }

    @Operation(blocking = true)
    public void revoke() {
        long next = generation.incrementAndGet();
        shootdowns.await(users, next);
        ledger.revokedBelow(next);
    }

    @Override
    String settle() {
        shootdowns.checkInvariants(List.of(users));
        return "generation " + generation.get();
    }

    private static final class UseLedger {
        private long oldestValid;

        void use(long generation) {
            require(generation >= oldestValid, "generation " + generation + " was used after its shootdown returned");
        }

        void revokedBelow(long generation) {
            oldestValid = Math.max(oldestValid, generation);
        }
    }
}
