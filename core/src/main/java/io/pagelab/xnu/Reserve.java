package io.pagelab.xnu;

import java.util.function.IntSupplier;

/**
 * How many free frames an ordinary fault must leave. The compressor draws on them, and the scan pays them back. When the
 * scan has nothing left to pay with, the debt is forgiven: otherwise the last page that can leave would free a frame
 * only for the reserve, and one unpin would not restore progress. Any thread may ask; the scan alone tells.
 */
final class Reserve {
    private final int floor;
    private final IntSupplier compressorFrames;

    // A stale pair only moves the floor for one try.
    private volatile int compressorFramesWhenPaid;
    private volatile boolean forgiven;

    Reserve(Thresholds thresholds, IntSupplier compressorFrames) {
        this.floor = Math.max(0, thresholds.reserved() - 1); // A fault waits once it finds fewer than are reserved.
        this.compressorFrames = compressorFrames;
    }

    int floor(int freeFrames) {
        if (freeFrames > floor || !forgiven) {
            return floor;
        }
        return floor - Math.clamp(compressorFrames.getAsInt() - compressorFramesWhenPaid, 0, floor);
    }

    void observe(int freeFrames) {
        int held = compressorFrames.getAsInt();
        boolean paid = freeFrames > floor;
        if (paid || held < compressorFramesWhenPaid) {
            compressorFramesWhenPaid = held;
        }
        if (paid) {
            forgiven = false;
        }
    }

    void forgive() {
        forgiven = true;
    }
}
