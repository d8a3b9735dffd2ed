package io.pagelab.redis;

import io.pagelab.memory.Patience;
import io.pagelab.redis.Tally.Event;
import java.io.IOException;
import java.net.UnknownHostException;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * One server: its connections, retries and outages. Any thread may call any method.
 *
 * <p>An exchange that has used up its retries starts an outage. One fault may try hundreds of writes, so during an
 * outage nobody retries. While failing is cheap, as with a refused connection, each caller still tries once. While it
 * is costly, as with a time-out, callers fail without trying, and a thread of the node's own probes the server.
 */
final class Node implements AutoCloseable {
    private static final long CHEAP_NANOS = TimeUnit.MILLISECONDS.toNanos(3);
    private static final long PROBE_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(20);
    private static final long FIRST_BACKOFF_NANOS = TimeUnit.MILLISECONDS.toNanos(10);
    private static final int MOST_DOUBLINGS = 6;

    /**
     * What the nodes of one store have in common.
     *
     * @param onFailure hears of each try whose outcome on the server is unknown
     */
    record Shared(RedisSettings settings, @Nullable Tls tls, PageKeys keys, Tally tally, Runnable onFailure) {}

    private record Outage(IOException cause, boolean costly) {}

    private final Address address;
    private final Shared shared;

    /** One for each connection. A caller keeps it through its retries, or all who queue would pay a time-out first. */
    private final Semaphore permits;

    private final Deque<Link> idle = new ConcurrentLinkedDeque<>();
    private final AtomicReference<@Nullable Outage> outage = new AtomicReference<>();
    private volatile boolean closed;

    Node(Address address, Shared shared) {
        this.address = address;
        this.shared = shared;
        this.permits = new Semaphore(shared.settings().connections(), true);
    }

    Address address() {
        return address;
    }

    boolean isDown() {
        return outage.get() != null;
    }

    /** One round trip, if all goes well. */
    List<Reply> exchange(List<Command> commands) throws IOException {
        return exchange(commands, shared.settings().retries());
    }

    List<Reply> exchange(List<Command> commands, int retries) throws IOException {
        requireWorthTrying();
        permits.acquireUninterruptibly();
        try {
            for (int retry = 0; ; retry++) {
                requireWorthTrying();
                long start = System.nanoTime();
                try {
                    return attempt(commands);
                } catch (IOException failure) {
                    if (retry == retries || isDown()) {
                        recordOutage(failure, start);
                        throw explain("", failure);
                    }
                }
                shared.tally().add(Event.RETRY, 1);
                backOff(retry);
            }
        } finally {
            permits.release();
        }
    }

    /** Lets the next caller try once, whatever that may cost. */
    void allowOneTry() {
        outage.updateAndGet(known -> known == null ? null : new Outage(known.cause(), false));
    }

    /** A connection that is in use closes when its exchange ends. */
    @Override
    public void close() {
        closed = true;
        closeIdle();
    }

    private void requireWorthTrying() throws IOException {
        if (closed) {
            throw new IOException("the connection to " + address + " is closed");
        }
        Outage known = outage.get();
        if (known != null && known.costly()) {
            throw explain("still down: ", known.cause());
        }
    }

    private List<Reply> attempt(List<Command> commands) throws IOException {
        Link link = idle.pollFirst();
        boolean answered = false;
        try {
            if (link == null) {
                link = Link.open(
                        address, shared.settings(), shared.tls(), shared.keys().owner());
            }
            List<Reply> replies = link.exchange(commands);
            answered = true;
            shared.tally().add(Event.ROUND_TRIP, 1);
            if (isDown()) {
                outage.set(null);
            }
            return replies;
        } finally {
            release(link, answered);
        }
    }

    private void release(@Nullable Link link, boolean answered) {
        if (link != null && answered) {
            idle.addFirst(link);
        } else {
            if (link != null) {
                link.close();
            }
            shared.onFailure().run();
        }
        // The idle ones most likely broke too, and would each cost a retry. Reading the flag after adding the link
        // mirrors close, so one of the two closes it.
        if (!answered || closed) {
            closeIdle();
        }
    }

    private void recordOutage(IOException cause, long start) {
        var now = new Outage(cause, System.nanoTime() - start > CHEAP_NANOS);
        Outage before = outage.getAndSet(now);
        if (before == null) {
            shared.tally().add(Event.OUTAGE, 1);
        }
        if (now.costly() && !isCostly(before)) {
            Thread.ofPlatform()
                    .name("pagelab-redis-probe")
                    .daemon()
                    .inheritInheritableThreadLocals(false)
                    .start(this::probe);
        }
    }

    /** Ends a costly outage, or finds that it has become cheap. It writes, since a server may be paused for that alone. */
    private void probe() {
        while (!closed && isCostly(outage.get())) {
            LockSupport.parkNanos(PROBE_PAUSE_NANOS);
            Thread.interrupted(); // Left set, it would turn every park into a spin.
            long start = System.nanoTime();
            try {
                attempt(List.of(shared.keys().harmlessWrite()));
            } catch (IOException failure) {
                recordOutage(failure, start);
            } catch (RuntimeException | Error failure) {
                outage.set(null); // With nobody to probe, callers must find out for themselves.
                throw failure;
            }
        }
    }

    private void backOff(int retry) {
        var patience = new Patience(FIRST_BACKOFF_NANOS << Math.min(retry, MOST_DOUBLINGS));
        for (boolean waiting = true; waiting && !closed; ) {
            waiting = patience.giveWay();
        }
    }

    private void closeIdle() {
        for (Link link = idle.pollFirst(); link != null; link = idle.pollFirst()) {
            link.close();
        }
    }

    private IOException explain(String state, IOException cause) {
        String node = address.equals(shared.settings().url().address()) ? "" : "node " + address + ": ";
        String reason = cause instanceof UnknownHostException
                ? "unknown host"
                : Objects.requireNonNullElse(cause.getMessage(), cause.toString());
        return new IOException(node + state + reason, cause);
    }

    private static boolean isCostly(@Nullable Outage outage) {
        return outage != null && outage.costly();
    }
}
