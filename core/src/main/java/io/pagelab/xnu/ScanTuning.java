package io.pagelab.xnu;

import io.pagelab.config.Config;
import io.pagelab.config.PoolKeys;
import io.pagelab.design.PoolSpec;
import java.time.Duration;

/** The reclaimer's settings, with their defaults. Times are in nanoseconds. Immutable. */
final class ScanTuning {
    final int batch;
    final int burstLimit;

    /** Zero in a pool that has swap. */
    final int criticalFree;

    final int compressorThreads;
    final int compressorQueue;
    final int externalQueue;
    final boolean fillsCleaned;
    final int relief;
    final int jetsamAfter;
    final double ripePercent;
    final int readAhead;
    final long emptyWait;
    final long burstWait;
    final long flowWait;
    final long deadlockWait;
    final long lockPause;
    final long scanPause;
    final long waitLimit;

    ScanTuning(PoolSpec spec, boolean stepped) {
        Config config = spec.config();
        Preset preset = Preset.of(config);
        int frames = spec.frames();
        batch = config.get(XnuKeys.BATCH, 64);
        burstLimit = config.get(XnuKeys.BURST_LIMIT, preset.pick(4096, 1024));
        int usualCritical = Math.min(preset.pick(256, 56), frames / 64);
        criticalFree = spec.swapSlots() > 0 ? 0 : config.get(XnuKeys.CRITICAL_FREE, usualCritical);

        // The scan overshoots its target by what it has queued, which must not be most of a small pool.
        int longestQueue = Math.max(1, frames / 16);
        compressorThreads = config.get(XnuKeys.COMPRESSOR_THREADS, 1);
        compressorQueue = compressorThreads * config.get(XnuKeys.COMPRESSOR_QUEUE, Math.min(512, longestQueue));
        externalQueue = config.get(XnuKeys.EXTERNAL_QUEUE, Math.min(128, longestQueue));
        fillsCleaned = config.get(XnuKeys.FILL_CLEANED, false);

        relief = config.get(XnuKeys.RELIEF, 100);
        jetsamAfter = config.get(XnuKeys.JETSAM_AFTER, preset.pick(0, 1000));
        ripePercent = config.get(XnuKeys.RIPE_PERCENT, 100.0);
        int usualWindow = Math.min(config.get(PoolKeys.READ_AHEAD, stepped ? 0 : 8), frames / 32);
        readAhead = config.get(XnuKeys.READ_AHEAD, usualWindow);

        emptyWait = config.get(XnuKeys.EMPTY_WAIT, Duration.ofMillis(50)).toNanos();
        burstWait = config.get(XnuKeys.BURST_WAIT, Duration.ofMillis(1)).toNanos();
        flowWait = config.get(XnuKeys.FLOW_WAIT, Duration.ofMillis(10)).toNanos();
        deadlockWait = config.get(XnuKeys.DEADLOCK_WAIT, Duration.ofMillis(100)).toNanos();
        lockPause = config.get(XnuKeys.LOCK_PAUSE, Duration.ofNanos(10_000)).toNanos();
        scanPause = config.get(XnuKeys.SCAN_PAUSE, Duration.ZERO).toNanos();
        waitLimit = config.get(XnuKeys.WAIT_LIMIT, Duration.ofSeconds(1)).toNanos();
    }
}
