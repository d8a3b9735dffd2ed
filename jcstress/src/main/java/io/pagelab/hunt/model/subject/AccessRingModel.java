package io.pagelab.hunt.model.subject;

import io.pagelab.record.AccessRing;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.jetbrains.lincheck.datastructures.Operation;

/** The ring of a recording. It has room for any scenario, since an adder does wait while it is full. */
@Model(
        name = "access-ring",
        promise = "A recording has every access that came before its seal, whole, once and in order",
        shape = "32 slots",
        specification = AccessRingModel.Sequential.class,
        races = {
            "drain drain | add add | add", // A slot is read while it is written.
            "add drain | add seal | seal add" // Tickets are drawn around two seals.
        })
public final class AccessRingModel extends Subject {
    private final AccessRing ring = new AccessRing(32, 0);
    private final TraceLedger ledger = new TraceLedger();

    @Operation
    public void add(@Caller int thread) {
        ring.add(thread + 1, thread + 1, true, thread + 1);
    }

    @Operation
    public void seal() {
        ring.seal();
    }

    /** What it gets depends on who is in the middle of an add, so only the whole trace is compared. */
    @Operation(nonParallelGroup = ONE_THREAD)
    public void drain() {
        try {
            ring.drainTo(ledger);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }

    @Override
    String settle() {
        seal();
        drain();
        require(ring.isFinished(), "the ring is sealed and drained, but waits for more");
        return ledger.threads.toString();
    }

    private static final class TraceLedger implements AccessRing.Sink {
        private final List<Long> threads = new ArrayList<>();

        @Override
        public void accept(long region, long page, boolean write, long nanos) {
            require(write && page == region && nanos == region, "an access was drained half written");
            threads.add(region - 1);
        }
    }

    /** The same trace as a list. */
    public static final class Sequential {
        private final List<Integer> threads = new ArrayList<>();
        private boolean sealed;

        public void add(int thread) {
            if (!sealed) {
                threads.add(thread);
            }
        }

        public void seal() {
            sealed = true;
        }

        public void drain() {}

        public String audit() {
            return threads.toString();
        }
    }
}
