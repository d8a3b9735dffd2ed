package io.pagelab.xnu;

import io.pagelab.compress.Compressor;
import io.pagelab.reclaim.Daemons;
import io.pagelab.reclaim.ReclaimerDriver;
import io.pagelab.spi.Reclaimer;
import io.pagelab.store.Swap;
import org.jspecify.annotations.Nullable;

/** The compressor as the scan sees it, with the daemon that repacks it. Any thread may call any method. */
final class Compaction {
    private final Swap swap;
    private final @Nullable Compressor compressor;
    private final @Nullable ReclaimerDriver compactor;

    Compaction(Swap swap, Daemons daemons) {
        this.swap = swap;
        if (swap.innermost() instanceof Compressor present) {
            compressor = present;
            compactor = daemons.add(
                    "compactor", _ -> present.needsCompaction() && present.compact() > 0 ? 0 : Reclaimer.UNTIL_WOKEN);
        } else {
            compressor = null;
            compactor = null;
        }
    }

    boolean isOutOfSpace() {
        return compressor == null ? !swap.hasRoom() : compressor.isOutOfSpace();
    }

    /** How many of the pool's frames hold compressed pages. */
    int frames() {
        return compressor == null ? 0 : compressor.frames();
    }

    void wakeIfNeeded() {
        if (compressor != null && compactor != null && compressor.needsCompaction()) {
            compactor.wake();
        }
    }

    /** For a waiter in a stepped pool. */
    void runDue() {
        if (compactor != null) {
            compactor.runDue();
        }
    }
}
