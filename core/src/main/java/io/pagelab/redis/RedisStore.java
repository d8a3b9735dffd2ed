package io.pagelab.redis;

import io.pagelab.memory.Memory;
import io.pagelab.memory.Patience;
import io.pagelab.monitor.Monitor;
import io.pagelab.redis.Tally.Event;
import io.pagelab.store.RemoteStore;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ObjLongConsumer;
import java.util.stream.IntStream;

/**
 * Swap slots as Redis keys. Any thread may call any method.
 *
 * <p>Every write goes to a key of its own, whose name ends in a {@link Stamps stamp} that only this store's memory
 * knows. A key never has a second value, so a read gets the last write or nothing. No order of events on the server can
 * change that: not a write or a deletion that timed out and is carried out later, nor a return to an old snapshot, nor a
 * replica that takes over with part of the history. The worst that they do is lose a page or leave a stray key.
 */
final class RedisStore implements RemoteStore {
    private final RedisSettings settings;
    private final int pageSize;
    private final PageKeys keys;
    private final Stamps stamps;
    private final Tally tally = new Tally();
    private final Topology topology;
    private final Router router;
    private final Sweeper sweeper;
    private final Janitor janitor;

    /**
     * A writer counts itself and then reads {@code closed}; closing sets that and then reads the count. So no write
     * starts behind the back of the deletion of all keys (RedisStoreTest).
     */
    private final AtomicInteger writers = new AtomicInteger();

    private final AtomicBoolean closed = new AtomicBoolean();

    private RedisStore(RedisSettings settings, int pageSize, Memory memory) {
        this.settings = settings;
        this.pageSize = pageSize;
        this.keys = new PageKeys(settings.prefix());
        this.stamps = new Stamps(memory);
        Tls tls = settings.url().tls() ? new Tls(settings.caFile()) : null;
        this.topology = new Topology(new Node.Shared(settings, tls, keys, tally, this::suspectStrays));
        this.router = new Router(topology, tally);
        this.sweeper = new Sweeper(topology, router, keys, stamps);
        this.janitor = new Janitor(sweeper, stamps);
    }

    static RemoteStore open(RedisSettings settings, int pageSize, Memory memory) throws IOException {
        var store = new RedisStore(settings, pageSize, memory);
        try {
            store.topology.discover();
            store.router.send(store.keys.harmlessWrite()).require();
            store.janitor.start();
            return store;
        } catch (IOException | RuntimeException | Error failure) {
            store.topology.close();
            throw failure;
        }
    }

    @Override
    public int batchSize() {
        return settings.batch(pageSize);
    }

    @Override
    public void read(long page, ByteBuffer into) throws IOException {
        requireOpen();
        int slot = Math.toIntExact(page);
        Object value =
                router.send(Command.get(keys.of(slot, stamps.current(slot)))).require();
        if (!(value instanceof byte[] bytes) || bytes.length != into.remaining()) {
            tally.add(Event.PAGE_LOST, 1);
            throw new IOException(
                    value == null
                            ? "the page is lost: the server restarted or failed over, or evicted or deleted its key"
                            : "the page is lost: another client has overwritten its key");
        }
        into.put(bytes);
        tally.add(Event.PAGE_READ, 1);
    }

    @Override
    public void write(long page, ByteBuffer from) throws IOException {
        writeAll(new int[] {Math.toIntExact(page)}, new ByteBuffer[] {from}, 1);
    }

    @Override
    public void writeAll(int[] pages, ByteBuffer[] from, int count) throws IOException {
        writers.incrementAndGet();
        try {
            requireOpen();
            List<Reply> replies = send(replacements(pages, from, count));
            int deletions = replies.size() - count;
            if (!replies.subList(0, deletions).stream().allMatch(Reply.Value.class::isInstance)) {
                suspectStrays(); // No stamp tells of those keys any more.
            }
            for (int i = 0; i < count; i++) {
                if (replies.get(deletions + i) instanceof Reply.Refusal) {
                    stamps.replace(pages[i], Stamps.NONE); // There is no such key to delete.
                }
            }
            for (Reply reply : replies) {
                reply.require();
            }
            tally.add(Event.PAGE_WRITTEN, count);
        } finally {
            writers.decrementAndGet();
        }
    }

    @Override
    public void discard(long page) {
        if (!closed.get() && stamps.discard((int) page)) {
            janitor.call();
        }
    }

    /** Swap does not outlive its pool, so there is nothing to make durable. */
    @Override
    public void sync() {}

    @Override
    public void report(ObjLongConsumer<String> counters) {
        tally.report(counters);
    }

    /** Keys that cannot be deleted are logged, not thrown: no data is at stake, and closing again would not help. */
    @Override
    public void close() {
        if (closed.getAndSet(true)) {
            return;
        }
        try (topology) {
            janitor.stop();
            awaitWriters();
            topology.primaries().forEach(Node::allowOneTry); // One may be back, and there will be no later chance.
            janitor.deleteAll();
        } catch (IOException failure) {
            Monitor.NONE.log(
                    Level.WARNING,
                    "the keys " + keys.pattern() + " may be left in " + this + ": " + failure.getMessage(),
                    null);
        }
    }

    @Override
    public String toString() {
        return RedisStores.nameOf(settings);
    }

    /** The deletions of the slots' old keys, which make room, and then a write for each page. */
    private List<Command> replacements(int[] slots, ByteBuffer[] pages, int count) {
        List<Command> deletions = new ArrayList<>(2 * count);
        List<Command> writes = new ArrayList<>(count);
        for (int i = 0; i < count; i++) {
            byte[] bytes = new byte[pages[i].remaining()];
            pages[i].get(bytes);
            long stamp = stamps.issue();
            long old = stamps.replace(slots[i], stamp);
            if (old != Stamps.NONE) {
                deletions.add(Command.delete(keys.of(slots[i], old)));
            }
            writes.add(Command.set(keys.of(slots[i], stamp), bytes));
        }
        deletions.addAll(writes);
        return deletions;
    }

    /** A full server gets a second try, if some of what fills it is waiting to be deleted. */
    private List<Reply> send(List<Command> commands) throws IOException {
        try {
            List<Reply> replies = router.send(commands);
            if (stamps.hasDiscarded() && replies.stream().anyMatch(reply -> reply.isRefusal("OOM"))) {
                sweeper.deleteDiscarded(closed::get);
                replies = resendRefused(commands, replies);
            }
            return replies;
        } catch (IOException failure) {
            suspectStrays();
            throw failure;
        }
    }

    private List<Reply> resendRefused(List<Command> commands, List<Reply> replies) throws IOException {
        List<Integer> refused = IntStream.range(0, replies.size())
                .filter(index -> replies.get(index) instanceof Reply.Refusal)
                .boxed()
                .toList();
        List<Reply> again = router.send(refused.stream().map(commands::get).toList());
        List<Reply> merged = new ArrayList<>(replies);
        for (int i = 0; i < refused.size(); i++) {
            merged.set(refused.get(i), again.get(i));
        }
        return merged;
    }

    private void suspectStrays() {
        janitor.suspectStrays();
    }

    /** Each write ends within its time-outs. */
    private void awaitWriters() {
        Patience patience = Patience.unlimited();
        while (writers.get() > 0) {
            patience.giveWay();
        }
    }

    private void requireOpen() throws IOException {
        if (closed.get()) {
            throw new IOException("it is closed");
        }
    }
}
