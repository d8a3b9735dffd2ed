package io.pagelab.cli.progress;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.Locale;

/** An occasional plain line, for a log. */
final class LogLines implements Display {
    private static final Duration INTERVAL = Duration.ofSeconds(15);

    private final PrintWriter out;
    private Duration nextDue = Duration.ZERO;

    LogLines(PrintWriter out) {
        this.out = out;
    }

    @Override
    public void show(String activity, double shareDone, Duration elapsed, Duration left) {
        if (elapsed.compareTo(nextDue) >= 0) {
            out.printf(Locale.ROOT, "[%2d%%, %s] %s%n", (int) (100 * shareDone), Display.timeLeft(left), activity);
            out.flush();
            nextDue = elapsed.plus(INTERVAL);
        }
    }
}
