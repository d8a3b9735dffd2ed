package io.pagelab.hunt.torture;

import io.pagelab.spi.Store;
import io.pagelab.store.JoiningStore;
import io.pagelab.store.PageRun;
import io.pagelab.store.RemoteStore;
import java.io.IOException;
import java.nio.ByteBuffer;

/** A real store, whose reads and writes fail, dawdle or kill their thread as the weather says. */
class FaultyStore implements Store {
    private static final int FAILURE_PERIOD = 40;
    private static final int DELAY_PERIOD = 30;
    private static final int DEATH_PERIOD = 20;

    private final Store real;
    private final Weather weather;
    private final Runnable afterClose;

    private FaultyStore(Store real, Weather weather, Runnable afterClose) {
        this.real = real;
        this.weather = weather;
        this.afterClose = afterClose;
    }

    static Store over(Store real, Weather weather, Runnable afterClose) {
        return switch (real) {
            case RemoteStore remote -> new Remote(remote, weather, afterClose);
            case JoiningStore joining -> new Joining(joining, weather, afterClose);
            default -> new FaultyStore(real, weather, afterClose);
        };
    }

    @Override
    public void read(long page, ByteBuffer into) throws IOException {
        beforeRead(into);
        real.read(page, into);
        afterRead();
    }

    @Override
    public void write(long page, ByteBuffer from) throws IOException {
        beforeWrite();
        real.write(page, from);
        afterWrite();
    }

    @Override
    public void sync() throws IOException {
        real.sync();
    }

    @Override
    public void close() throws IOException {
        try {
            real.close();
        } finally {
            afterClose.run();
        }
    }

    @Override
    public String toString() {
        return real.toString();
    }

    final void beforeRead(ByteBuffer into) throws IOException {
        if (weather.strikes(Fault.FAILED_READ, FAILURE_PERIOD)) {
            into.putLong(-1).putLong(-1).putLong(-1); // What it had delivered by then.
            throw new Weather.Injected("Input/output error");
        }
    }

    /** The delay comes last, so that the bytes in hand can grow old. */
    final void afterRead() {
        if (weather.strikes(Fault.SLOW_READ, DELAY_PERIOD)) {
            Weather.linger();
        }
    }

    final void beforeWrite() throws IOException {
        if (Weather.isBackgroundThread() && weather.strikes(Fault.DYING_THREAD, DEATH_PERIOD)) {
            throw new Weather.Death();
        }
        weather.requireRoom();
        failSometimes();
    }

    /** A write can fail even though its bytes arrived. */
    final void afterWrite() throws IOException {
        if (weather.strikes(Fault.SLOW_WRITE, DELAY_PERIOD)) {
            Weather.linger();
        }
        failSometimes();
    }

    private void failSometimes() throws IOException {
        if (weather.strikes(Fault.FAILED_WRITE, FAILURE_PERIOD)) {
            throw new Weather.Injected("Input/output error");
        }
    }

    /** Keeps the pool's joined reads and writes in play. */
    private static final class Joining extends FaultyStore implements JoiningStore {
        private final JoiningStore joining;

        Joining(JoiningStore joining, Weather weather, Runnable afterClose) {
            super(joining, weather, afterClose);
            this.joining = joining;
        }

        @Override
        public void readAll(long firstPage, PageRun run, int from, int to) throws IOException {
            beforeRead(run.page(to - 1));
            joining.readAll(firstPage, run, from, to);
            afterRead();
        }

        @Override
        public void writeAll(long firstPage, PageRun run, int from, int to) throws IOException {
            beforeWrite();
            joining.writeAll(firstPage, run, from, to);
            afterWrite();
        }
    }

    /** Keeps the pool's batching of a remote store in play. */
    private static final class Remote extends FaultyStore implements RemoteStore {
        private final RemoteStore remote;

        Remote(RemoteStore remote, Weather weather, Runnable afterClose) {
            super(remote, weather, afterClose);
            this.remote = remote;
        }

        @Override
        public int batchSize() {
            return remote.batchSize();
        }

        @Override
        public void writeAll(int[] pages, ByteBuffer[] from, int count) throws IOException {
            beforeWrite();
            remote.writeAll(pages, from, count);
            afterWrite();
        }

        @Override
        public void discard(long page) {
            remote.discard(page);
        }
    }
}
