package io.pagelab.testing;

import io.pagelab.store.JoiningStore;
import io.pagelab.store.PageRun;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A {@link FaultyStore} that joins pages, so that a joined call can fail half-way. It notes each call as "first+count". */
public final class JoinedDisk implements JoiningStore {
    public final FaultyStore disk = new FaultyStore();
    public final List<String> reads = new CopyOnWriteArrayList<>();
    public final List<String> writes = new CopyOnWriteArrayList<>();
    public volatile Runnable beforeJoinedRead = () -> {};

    @Override
    public void read(long page, ByteBuffer into) throws IOException {
        reads.add(page + "+1");
        disk.read(page, into);
    }

    @Override
    public void write(long page, ByteBuffer from) throws IOException {
        writes.add(page + "+1");
        disk.write(page, from);
    }

    @Override
    public void readAll(long firstPage, PageRun run, int from, int to) throws IOException {
        reads.add(firstPage + "+" + (to - from));
        beforeJoinedRead.run();
        JoiningStore.readAll(disk, firstPage, run, from, to);
    }

    @Override
    public void writeAll(long firstPage, PageRun run, int from, int to) throws IOException {
        writes.add(firstPage + "+" + (to - from));
        for (int index = from; index < to; index++) {
            disk.write(firstPage + index - from, run.page(index));
        }
    }

    @Override
    public void sync() throws IOException {
        disk.sync();
    }

    @Override
    public void close() {}

    @Override
    public String toString() {
        return "the joined disk";
    }
}
