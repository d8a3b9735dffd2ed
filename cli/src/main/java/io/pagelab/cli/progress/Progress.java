package io.pagelab.cli.progress;

import io.pagelab.report.text.PlainText;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.function.ObjDoubleConsumer;

/** Shows the progress of steps that run in turn, from a thread of its own. Any thread may call any method. */
public final class Progress implements AutoCloseable {
    /** Rare enough not to disturb a benchmark. Work that is over sooner leaves no line in a log. */
    private static final Duration TICK = Duration.ofSeconds(1);

    private final long start = System.nanoTime();
    private final Display display;
    private final Forecast forecast;
    private String activity = "starting";
    private boolean closed;

    private Progress(Display display, List<Duration> estimates) {
        this.display = display;
        this.forecast = new Forecast(estimates);
    }

    /** Draws a bar if PAGELAB_COLUMNS, which the launcher sets on a terminal, holds a width. */
    public static Progress start(PrintWriter out, List<Duration> estimates) {
        String columns = System.getenv().getOrDefault("PAGELAB_COLUMNS", "");
        Display display =
                columns.matches("[1-9][0-9]{1,3}") ? new Bar(out, Integer.parseInt(columns)) : new LogLines(out);
        Progress progress = new Progress(display, estimates);
        Thread.ofPlatform().daemon().name("progress").start(progress::tickUntilClosed);
        return progress;
    }

    /** Starts a step, and returns where it reports what it is doing and the share that it has done. */
    public ObjDoubleConsumer<String> begin(int step, String title) {
        update(step, title, 0);
        return (doing, share) -> update(step, title + ": " + doing, share);
    }

    private synchronized void update(int step, String doing, double share) {
        activity = doing;
        forecast.update(step, share, elapsed());
    }

    private synchronized void tickUntilClosed() {
        try {
            while (!closed) {
                wait(TICK.toMillis());
                if (!closed) {
                    Duration now = elapsed();
                    display.show(PlainText.printable(activity), forecast.shareDone(), now, forecast.timeLeft(now));
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private Duration elapsed() {
        return Duration.ofNanos(System.nanoTime() - start);
    }

    @Override
    public synchronized void close() {
        closed = true;
        display.clear();
        notifyAll();
    }
}
