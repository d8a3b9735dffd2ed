package io.pagelab.replay.virtual;

import io.pagelab.replay.load.StoreProfile;
import io.pagelab.spi.Store;
import java.nio.ByteBuffer;

/**
 * Takes the time that a {@link StoreProfile} says, and keeps nothing: every page reads as the same. One instance serves
 * swap and files, which so share a channel. Only the scheduler's running strand may call it.
 */
final class TimedStore implements Store {
    private final Scheduler scheduler;
    private final Machine machine;
    private final StoreProfile profile;
    private final long transferNanos;
    private boolean timed;
    private long channelFreeAt;
    private long reads;
    private long writes;

    TimedStore(Scheduler scheduler, Machine machine, StoreProfile profile, int pageSize) {
        this.scheduler = scheduler;
        this.machine = machine;
        this.profile = profile;
        this.transferNanos = profile.transferNanos(pageSize);
    }

    /** Until this call it takes no time, and counts nothing. */
    void startTiming() {
        timed = true;
    }

    long reads() {
        return reads;
    }

    long writes() {
        return writes;
    }

    @Override
    public void read(long page, ByteBuffer into) {
        TimedCodec.fill(into);
        machine.work(Costs.FAULT);
        if (timed) {
            reads++;
            transfer(profile.readNanos());
        }
    }

    @Override
    public void write(long page, ByteBuffer from) {
        if (timed) {
            writes++;
            transfer(profile.writeNanos());
        }
    }

    @Override
    public void sync() {}

    @Override
    public void close() {}

    @Override
    public String toString() {
        return "the simulated store";
    }

    private void transfer(long latency) {
        long now = scheduler.now();
        long done = transferNanos == 0 ? now : Math.max(channelFreeAt, now) + transferNanos;
        channelFreeAt = done;
        scheduler.pass(done + latency - now);
    }
}
