package io.pagelab.space;

import io.pagelab.memory.Patience;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Serialises the flushing, protecting, unmapping, advising and purging of one region. No access, fault or eviction waits
 * for it. Any thread may call any method.
 */
public final class Control {
    /** Enough for a pageout scan to come back from its pause. */
    private static final long HOLD_OFF_NANOS = TimeUnit.MICROSECONDS.toNanos(200);

    private final Lock lock = new ReentrantLock();
    private volatile boolean wantedByScan;

    Control() {}

    /** A pageout scan that wants it gets a moment to go first. */
    public void take() {
        var patience = new Patience(HOLD_OFF_NANOS);
        boolean patient = true;
        while (wantedByScan && patient) {
            patient = patience.giveWay();
        }
        lock.lock();
    }

    /** For a pageout scan, which holds its queues and so must not wait. */
    public boolean tryTake() {
        return lock.tryLock();
    }

    public void release() {
        lock.unlock();
    }

    public boolean isWantedByScan() {
        return wantedByScan;
    }

    public void setWantedByScan(boolean wanted) {
        this.wantedByScan = wanted;
    }
}
