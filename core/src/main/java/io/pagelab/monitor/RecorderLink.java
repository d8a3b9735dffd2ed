package io.pagelab.monitor;

import java.lang.System.Logger.Level;
import java.util.function.Supplier;
import jdk.jfr.FlightRecorder;
import jdk.jfr.FlightRecorderListener;

/**
 * Waits, for one pool, until somebody else starts Flight Recorder, which takes hundreds of milliseconds. Each pool has a
 * listener of its own, so that with the last one closed the JDK holds nothing of our class loader.
 */
final class RecorderLink implements FlightRecorderListener {
    private final Runnable emitStatistics;
    private final Runnable onStart;
    private final Log log;

    // Each side sets its flag and then reads the other's, so one of them removes the periodic hook.
    private volatile boolean hooked;
    private volatile boolean closed;

    private RecorderLink(Runnable emitStatistics, Runnable onStart, Log log) {
        this.emitStatistics = emitStatistics;
        this.onStart = onStart;
        this.log = log;
    }

    /** Returns what undoes it. {@code sample} throws {@link IllegalStateException} while the pool closes. */
    static Runnable open(String pool, Supplier<Sample> sample, Runnable onStart, Log log) {
        var link = new RecorderLink(() -> emit(pool, sample), onStart, log);
        FlightRecorder.addListener(link);
        return link::close;
    }

    /** On the thread that starts the recorder, whose start a throw would break; or on the opening one, if it runs already. */
    @Override
    public void recorderInitialized(FlightRecorder recorder) {
        try {
            Events.load();
            onStart.run();
            FlightRecorder.addPeriodicEvent(StatisticsEvent.class, emitStatistics);
            hooked = true;
            if (closed) {
                FlightRecorder.removePeriodicEvent(emitStatistics);
            }
        } catch (RuntimeException | LinkageError refused) {
            log.write(Level.WARNING, "Flight Recorder refused its events", refused);
        }
    }

    private void close() {
        closed = true;
        FlightRecorder.removeListener(this);
        if (hooked) {
            FlightRecorder.removePeriodicEvent(emitStatistics);
        }
    }

    private static void emit(String pool, Supplier<Sample> sample) {
        try {
            StatisticsEvent.emit(pool, sample.get());
        } catch (IllegalStateException closing) {
            // The recorder would print it.
        }
    }
}
