package io.pagelab.hunt.torture;

import io.pagelab.store.JoiningStore;
import io.pagelab.store.PageRun;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * A file's store, and what a crash would leave of it. Syncs fail as Linux's do: the writes since the last one never become
 * durable, stay readable for a while, and are gone when the next sync succeeds. Any thread may call any method.
 */
final class Disk implements JoiningStore {
    private static final int SYNC_FAILURE_PERIOD = 6;

    private final JoiningStore real;
    private final Weather weather;
    private final List<Page> pages;
    private final byte[] zeros;
    private final Map<Long, byte[]> durable = new ConcurrentHashMap<>();
    private final Set<Long> dropped = ConcurrentHashMap.newKeySet();

    /** This and the next are guarded by {@code this}. */
    private final Map<Long, byte[]> unsynced = new HashMap<>();

    private final Set<Long> doomed = new HashSet<>();
    private volatile boolean hasFailedSync;

    Disk(JoiningStore real, Weather weather, List<Page> pages, int pageSize) {
        this.real = real;
        this.weather = weather;
        this.pages = pages;
        this.zeros = new byte[pageSize];
    }

    @Override
    public void read(long page, ByteBuffer into) throws IOException {
        int start = into.position();
        real.read(page, into);
        afterRead(page, into.position(start));
    }

    @Override
    public void write(long page, ByteBuffer from) throws IOException {
        byte[] bytes = copyOf(from);
        real.write(page, from);
        accept(page, bytes);
    }

    @Override
    public void readAll(long firstPage, PageRun run, int from, int to) throws IOException {
        real.readAll(firstPage, run, from, to);
        for (int index = from; index < to; index++) {
            afterRead(firstPage + index - from, run.page(index));
        }
    }

    @Override
    public void writeAll(long firstPage, PageRun run, int from, int to) throws IOException {
        List<byte[]> copies = IntStream.range(from, to)
                .mapToObj(index -> copyOf(run.page(index)))
                .toList();
        real.writeAll(firstPage, run, from, to);
        for (int index = 0; index < copies.size(); index++) {
            accept(firstPage + index, copies.get(index));
        }
    }

    /** Covers only the writes that ended before it began. The real store is spared the wait for its device. */
    @Override
    public void sync() throws IOException {
        Map<Long, byte[]> covered;
        synchronized (this) {
            covered = Map.copyOf(unsynced);
            dropped.addAll(doomed);
            doomed.clear();
        }
        if (weather.strikes(Fault.SLOW_WRITE, 2)) {
            Weather.linger();
        }
        if (weather.strikes(Fault.FAILED_SYNC, SYNC_FAILURE_PERIOD)) {
            doomUnsynced();
            throw new Weather.Injected("Input/output error");
        }
        synchronized (this) {
            durable.putAll(covered);
            covered.forEach(unsynced::remove);
        }
    }

    @Override
    public void close() throws IOException {
        real.close();
    }

    /** From then on the pool may refuse the file for good. */
    boolean hasFailedSync() {
        return hasFailedSync;
    }

    /** For a flush that has returned, with the floors of all pages from before it began. */
    void checkDurable(List<Page.Floors> before) {
        for (int index = 0; index < pages.size(); index++) {
            var bytes = MemorySegment.ofArray(durable.getOrDefault((long) index, zeros));
            pages.get(index).check(bytes, before.get(index), Invariant.DURABILITY);
        }
    }

    @Override
    public String toString() {
        return real.toString();
    }

    private void afterRead(long page, ByteBuffer into) {
        if (dropped.contains(page)) {
            into.put(durable.getOrDefault(page, zeros));
        }
        history(page).add("read from the store");
    }

    private synchronized void accept(long page, byte[] bytes) {
        unsynced.put(page, bytes);
        doomed.remove(page);
        dropped.remove(page);
        history(page).add("written to the store, with body", bodyOf(page, bytes));
    }

    private static byte[] copyOf(ByteBuffer page) {
        byte[] bytes = new byte[page.remaining()];
        page.get(page.position(), bytes);
        return bytes;
    }

    private synchronized void doomUnsynced() {
        hasFailedSync = true;
        unsynced.keySet().forEach(page -> history(page).add("a failed sync loses the last write to the store"));
        doomed.addAll(unsynced.keySet());
        unsynced.clear();
    }

    private long bodyOf(long page, byte[] bytes) {
        return pages.get((int) page).ink().decode(MemorySegment.ofArray(bytes).get(Page.WORD, Page.BODY));
    }

    private History history(long page) {
        return pages.get((int) page).history();
    }
}
