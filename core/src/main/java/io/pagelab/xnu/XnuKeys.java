package io.pagelab.xnu;

import io.pagelab.config.Key;
import java.time.Duration;
import java.util.List;

/** The settings. {@link Thresholds}, {@link QueueTuning} and {@link ScanTuning} give their defaults. */
final class XnuKeys {
    static final Key<Preset> PRESET = Key.choice("xnu.preset", Preset.class);

    static final Key<Integer> RESERVED = atLeast(0, "xnu.reserved");
    static final Key<Integer> MIN = atLeast(1, "xnu.min");
    static final Key<Integer> TARGET = atLeast(2, "xnu.target");

    static final Key<Double> INACTIVE_PERCENT = Key.percent("xnu.inactivePercent");
    static final Key<Double> ANONYMOUS_PERCENT = Key.percent("xnu.anonymousPercent");
    static final Key<Double> SPECULATIVE_PERCENT = Key.percent("xnu.speculativePercent");
    static final Key<Integer> SPECULATIVE_BINS = Key.integer("xnu.speculativeBins", 1, 1000);
    static final Key<Duration> SPECULATIVE_BIN_TIME = positive("xnu.speculativeBinTime");
    static final Key<Double> SECLUDED_PERCENT = Key.percent("xnu.secludedPercent");
    static final Key<Double> BACKGROUND_PERCENT = Key.percent("xnu.backgroundPercent");
    static final Key<Boolean> TAKE_DONATED = Key.flag("xnu.takeDonated");
    static final Key<Integer> ANON_PER_FILE = atLeast(0, "xnu.anonPerFile");
    static final Key<Integer> FILE_FLOOR_DIVISOR = atLeast(0, "xnu.fileFloorDivisor");
    static final Key<Double> FILE_INACTIVE_PERCENT = Key.percent("xnu.fileInactivePercent");
    static final Key<Integer> FORCE_AFTER = atLeast(0, "xnu.forceAfter");
    static final Key<Integer> REACTIVATION_LIMIT = atLeast(0, "xnu.reactivationLimit");

    static final Key<Integer> BATCH = Key.integer("xnu.batch", 1, 4096);
    static final Key<Integer> BURST_LIMIT = atLeast(1, "xnu.burstLimit");
    static final Key<Integer> CRITICAL_FREE = atLeast(0, "xnu.criticalFree");
    static final Key<Integer> COMPRESSOR_THREADS = Key.integer("xnu.compressorThreads", 1, 64);
    static final Key<Integer> COMPRESSOR_QUEUE = Key.integer("xnu.compressorQueue", 1, 1 << 20);
    static final Key<Integer> EXTERNAL_QUEUE = Key.integer("xnu.externalQueue", 1, 1 << 20);
    static final Key<Boolean> FILL_CLEANED = Key.flag("xnu.fillCleaned");
    static final Key<Integer> RELIEF = Key.integer("xnu.relief", 1, 1 << 20);
    static final Key<Integer> JETSAM_AFTER = atLeast(0, "xnu.jetsamAfter");
    static final Key<Double> RIPE_PERCENT = Key.percent("xnu.ripePercent");
    static final Key<Integer> READ_AHEAD = Key.integer("xnu.readAhead", 0, 4096);
    static final Key<Duration> EMPTY_WAIT = positive("xnu.emptyWait");
    static final Key<Duration> BURST_WAIT = positive("xnu.burstWait");
    static final Key<Duration> FLOW_WAIT = positive("xnu.flowWait");
    static final Key<Duration> DEADLOCK_WAIT = positive("xnu.deadlockWait");
    static final Key<Duration> LOCK_PAUSE = positive("xnu.lockPause");
    static final Key<Duration> SCAN_PAUSE = Key.duration("xnu.scanPause");
    static final Key<Duration> WAIT_LIMIT = Key.duration("xnu.waitLimit");

    static final List<Key<?>> ALL = List.of(
            PRESET,
            RESERVED,
            MIN,
            TARGET,
            INACTIVE_PERCENT,
            ANONYMOUS_PERCENT,
            SPECULATIVE_PERCENT,
            SPECULATIVE_BINS,
            SPECULATIVE_BIN_TIME,
            SECLUDED_PERCENT,
            BACKGROUND_PERCENT,
            TAKE_DONATED,
            ANON_PER_FILE,
            FILE_FLOOR_DIVISOR,
            FILE_INACTIVE_PERCENT,
            FORCE_AFTER,
            REACTIVATION_LIMIT,
            BATCH,
            BURST_LIMIT,
            CRITICAL_FREE,
            COMPRESSOR_THREADS,
            COMPRESSOR_QUEUE,
            EXTERNAL_QUEUE,
            FILL_CLEANED,
            RELIEF,
            JETSAM_AFTER,
            RIPE_PERCENT,
            READ_AHEAD,
            EMPTY_WAIT,
            BURST_WAIT,
            FLOW_WAIT,
            DEADLOCK_WAIT,
            LOCK_PAUSE,
            SCAN_PAUSE,
            WAIT_LIMIT);

    private XnuKeys() {}

    private static Key<Integer> atLeast(int min, String name) {
        return Key.integer(name, min, Integer.MAX_VALUE);
    }

    /** With a wait of zero, the scan would spin. */
    private static Key<Duration> positive(String name) {
        return Key.duration(name).where(Duration::isPositive, "a time above zero");
    }
}
