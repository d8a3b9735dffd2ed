package io.pagelab.cli.progress;

import java.time.Duration;
import java.util.Locale;

/** Where progress shows. For one thread at a time. */
interface Display {
    /** Called about once a second. */
    void show(String activity, double shareDone, Duration elapsed, Duration left);

    /** Makes room for the results. */
    default void clear() {}

    static String timeLeft(Duration left) {
        // Work that overruns its estimate is still not done.
        long seconds = Math.max(1, left.toSeconds());
        return String.format(Locale.ROOT, "%d:%02d left", seconds / 60, seconds % 60);
    }
}
