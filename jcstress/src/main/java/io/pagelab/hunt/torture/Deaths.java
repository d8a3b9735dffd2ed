package io.pagelab.hunt.torture;

import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;

/**
 * The threads of one round, the pool's own among them. Whatever one of them throws, or the pool logs as an error, fails
 * the round, unless it was injected.
 */
final class Deaths extends ThreadGroup implements AutoCloseable {
    private final Signals signals;
    private final Logger log = Logger.getLogger("io.pagelab");
    private final Handler listener = new Handler() {
        @Override
        public void publish(LogRecord entry) {
            if (entry.getLevel().equals(Level.SEVERE) && entry.getThrown() != null) {
                uncaughtException(Thread.currentThread(), entry.getThrown());
            }
        }

        @Override
        public void flush() {}

        @Override
        public void close() {}
    };

    Deaths(Signals signals) {
        super("torture");
        this.signals = signals;
        log.addHandler(listener);
        log.setUseParentHandlers(false);
    }

    @Override
    public void uncaughtException(Thread thread, Throwable failure) {
        if (!(failure instanceof Weather.Death)) {
            signals.fail(
                    failure instanceof LinkageError
                            ? failure
                            : new Violation(
                                    Invariant.CAUSES, thread.getName() + " failed with " + failure, null, failure));
        }
    }

    @Override
    public void close() {
        log.removeHandler(listener);
        log.setUseParentHandlers(true);
    }
}
