package io.pagelab.xnu;

import io.pagelab.config.Config;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The policy's settings, with their defaults. Immutable. */
final class QueueTuning {
    final double inactivePercent;
    final double anonymousPercent;
    final double speculativePercent;
    final int speculativeBins;
    final long binNanos;
    final double secludedPercent;
    final double backgroundPercent;
    final boolean takesDonated;
    final int anonPerFile;
    final double fileInactivePercent;
    final int forceAfter;

    private final Preset preset;
    private final int fileFloorDivisor;
    private final @Nullable Integer reactivationLimit;

    QueueTuning(Config config) {
        preset = Preset.of(config);
        inactivePercent = config.get(XnuKeys.INACTIVE_PERCENT, 50.0);
        anonymousPercent = config.get(XnuKeys.ANONYMOUS_PERCENT, 5.0);
        speculativePercent = config.get(XnuKeys.SPECULATIVE_PERCENT, 5.0);
        speculativeBins = config.get(XnuKeys.SPECULATIVE_BINS, 10);
        binNanos =
                config.get(XnuKeys.SPECULATIVE_BIN_TIME, Duration.ofMillis(500)).toNanos();
        secludedPercent = config.get(XnuKeys.SECLUDED_PERCENT, 10.0);
        backgroundPercent = config.get(XnuKeys.BACKGROUND_PERCENT, 4.0);
        takesDonated = config.get(XnuKeys.TAKE_DONATED, preset == Preset.MACOS);
        anonPerFile = config.get(XnuKeys.ANON_PER_FILE, 2);
        fileFloorDivisor = config.get(XnuKeys.FILE_FLOOR_DIVISOR, preset.pick(27, 70));
        fileInactivePercent = config.get(XnuKeys.FILE_INACTIVE_PERCENT, 50.0);
        forceAfter = config.get(XnuKeys.FORCE_AFTER, 1000);
        reactivationLimit = config.find(XnuKeys.REACTIVATION_LIMIT);
    }

    static int share(double percent, int pages) {
        return (int) (percent * pages / 100);
    }

    /** How many of {@code available} frames to leave to file pages. */
    long fileFloor(int available) {
        return fileFloorDivisor == 0 ? 0 : available * 10L / fileFloorDivisor;
    }

    /** For a run that starts with this many active and inactive pages. */
    int reactivationLimit(int queued) {
        return reactivationLimit != null ? reactivationLimit : preset.pick(Math.max(queued / 20, 20_000), queued / 4);
    }
}
