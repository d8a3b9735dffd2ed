package io.pagelab.hunt.torture;

import io.pagelab.Handle;
import io.pagelab.Region;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Threads that pin page after page and let go of none, until all others wait for a frame. Any thread may join. */
final class Siege {
    private final Stage stage;
    private final AtomicLong nextPage = new AtomicLong();
    private volatile @Nullable Region hoard;

    Siege(Stage stage) {
        this.stage = stage;
    }

    void begin() {
        hoard = stage.pool().mapAnonymous(1L << 32);
    }

    boolean isOn() {
        return hoard != null;
    }

    /** Returns when the round is over. The pins are the handle's to release. */
    void join(Handle handle) {
        Region region = Objects.requireNonNull(hoard);
        var judge = new Judge(stage);
        while (!stage.signals().isOver()) {
            if (judge.call(() -> handle.pinForReading(region, nextPage.getAndIncrement())) == Result.DONE) {
                stage.signals().advance();
            } else {
                Thread.interrupted();
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(10));
            }
        }
        handle.close();
    }
}
