package io.pagelab.hunt.torture;

import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** What a round's threads and its watchdog tell each other. Any thread may call any method. */
final class Signals {
    private final LongAdder progress = new LongAdder();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    private volatile boolean over;

    /** Something has ended that is not simply tried again. */
    void advance() {
        progress.increment();
    }

    long progress() {
        return progress.sum();
    }

    /** The first counts, since the others are likely its consequences. */
    void fail(Throwable cause) {
        failure.compareAndSet(null, cause);
        over = true;
    }

    @Nullable
    Throwable failure() {
        return failure.get();
    }

    /** Tells the actors to stop. */
    void end() {
        over = true;
    }

    boolean isOver() {
        return over;
    }
}
