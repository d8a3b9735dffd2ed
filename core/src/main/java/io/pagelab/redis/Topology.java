package io.pagelab.redis;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import redis.clients.jedis.Protocol;

/**
 * Which node serves each hash slot. A lone server is a cluster of one. The map may be out of date, since a node
 * redirects what is not its own. Any thread may call any method.
 */
final class Topology implements AutoCloseable {
    private static final int HASH_SLOTS = 16_384;
    private static final long REFRESH_GAP_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    /** Each may cost a time-out. */
    private static final int MOST_ASKED = 2;

    private final Node.Shared shared;
    private final Map<Address, Node> nodes = new ConcurrentHashMap<>();
    private final Node seed;
    private final AtomicReferenceArray<Address> owners = new AtomicReferenceArray<>(HASH_SLOTS);
    private final AtomicLong refreshedAt = new AtomicLong(System.nanoTime() - REFRESH_GAP_NANOS);
    private volatile boolean closed;

    Topology(Node.Shared shared) {
        this.shared = shared;
        this.seed = node(shared.settings().url().address());
        IntStream.range(0, HASH_SLOTS).forEach(slot -> owners.set(slot, seed.address()));
    }

    /** Asks the server in the URL whether it is part of a cluster. */
    void discover() throws IOException {
        learnFrom(seed, shared.settings().retries());
    }

    Node ownerOf(Command command) {
        return node(owners.get(command.hashSlot()));
    }

    Node node(Address address) {
        Node node = nodes.computeIfAbsent(address, _ -> new Node(address, shared));
        if (closed) { // Read after adding, which mirrors close, so one of the two closes it.
            node.close();
        }
        return node;
    }

    /** The nodes that hold keys. */
    List<Node> primaries() {
        return IntStream.range(0, HASH_SLOTS)
                .mapToObj(owners::get)
                .distinct()
                .map(this::node)
                .toList();
    }

    void recordMove(Command command, Address owner) {
        owners.set(command.hashSlot(), owner);
    }

    /** Asks other nodes whether one has taken over from {@code failed}, unless somebody has just asked. */
    void refreshAround(Node failed) {
        long last = refreshedAt.get();
        long now = System.nanoTime();
        if (now - last < REFRESH_GAP_NANOS || !refreshedAt.compareAndSet(last, now)) {
            return;
        }
        List<Node> others = new ArrayList<>(nodes.values());
        others.remove(failed);
        Collections.shuffle(others);
        for (Node other : others.subList(0, Math.min(others.size(), MOST_ASKED))) {
            try {
                learnFrom(other, 0);
                return;
            } catch (IOException alsoDown) {
                // The caller reports the first failure.
            }
        }
    }

    @Override
    public void close() {
        closed = true;
        nodes.values().forEach(Node::close);
    }

    /** Each range of the reply is its first and last slot, its primary, and then its replicas. */
    private void learnFrom(Node source, int retries) throws IOException {
        Reply reply = source.exchange(List.of(Command.of(Protocol.Command.CLUSTER, "SLOTS")), retries)
                .getFirst();
        if (!(reply instanceof Reply.Value(List<?> ranges))) {
            return;
        }
        Set<Node> members = new HashSet<>(Set.of(seed));
        for (Object item : ranges) {
            List<?> range = (List<?>) item;
            List<Node> servers = range.stream()
                    .skip(2)
                    .map(server -> node(addressOf((List<?>) server, source)))
                    .toList();
            members.addAll(servers);
            for (int slot = number(range, 0); slot <= number(range, 1); slot++) {
                owners.set(slot, servers.getFirst().address());
            }
        }
        for (Node known : List.copyOf(nodes.values())) {
            if (known.isDown() && !members.contains(known) && nodes.remove(known.address(), known)) {
                known.close(); // Or it would be probed for ever.
            }
        }
    }

    private static Address addressOf(List<?> server, Node source) {
        String host = server.getFirst() instanceof byte[] name ? new String(name, UTF_8) : "";
        return source.address().peer(host, number(server, 1));
    }

    private static int number(List<?> reply, int index) {
        return ((Long) reply.get(index)).intValue();
    }
}
