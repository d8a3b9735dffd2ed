package io.pagelab.redis;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import redis.clients.jedis.Protocol;

/**
 * Deletes the keys that no page needs. Any thread may call any method. Each stops early once {@code stop} says so.
 *
 * <p>A key is safe to delete as soon as its stamp is not its slot's: the stamp is recorded before the key is sent, and
 * never comes back.
 */
final class Sweeper {
    private static final int KEYS_PER_TRIP = 1000;
    private static final String SCAN_ENDS = "0";

    private final Topology topology;
    private final Router router;
    private final PageKeys keys;
    private final Stamps stamps;

    Sweeper(Topology topology, Router router, PageKeys keys, Stamps stamps) {
        this.topology = topology;
        this.router = router;
        this.keys = keys;
        this.stamps = stamps;
    }

    /** After a failure, some of them are strays. */
    void deleteDiscarded(BooleanSupplier stop) throws IOException {
        List<Command> deletions = new ArrayList<>();
        for (int slot = 0; slot >= 0 && slot < stamps.span() && stamps.hasDiscarded(); slot++) {
            long stamp = stamps.takeDiscarded(slot);
            if (stamp != Stamps.NONE) {
                deletions.add(Command.delete(keys.of(slot, stamp)));
            }
            if (deletions.size() == KEYS_PER_TRIP) {
                send(deletions);
                deletions.clear();
                if (stop.getAsBoolean()) {
                    return;
                }
            }
        }
        send(deletions);
    }

    /** The nodes to search for strays. Those that are down come first, since a search that fails must start over. */
    List<Node> nodes() {
        List<Node> nodes = new ArrayList<>();
        topology.primaries().forEach(node -> nodes.add(node.isDown() ? 0 : nodes.size(), node));
        return nodes;
    }

    /**
     * Finds what a failure left on a node: writes that came late, deletions that never came, and the keys of an old
     * snapshot. It walks the node's whole key space. A user who may not do that keeps the strays.
     */
    void deleteStrays(Node node, BooleanSupplier stop) throws IOException {
        String cursor = SCAN_ENDS;
        do {
            Reply reply = scan(node, cursor);
            if (!(reply instanceof Reply.Value(List<?> page))) {
                return;
            }
            cursor = text(page.getFirst());
            send(((List<?>) page.getLast())
                    .stream()
                            .map(Sweeper::text)
                            .filter(key -> !keys.isCurrent(key, stamps::current))
                            .map(Command::delete)
                            .toList());
        } while (!cursor.equals(SCAN_ENDS) && !stop.getAsBoolean());
    }

    private Reply scan(Node node, String cursor) throws IOException {
        var scan = Command.of(
                Protocol.Command.SCAN, cursor, "MATCH", keys.pattern(), "COUNT", Integer.toString(KEYS_PER_TRIP));
        try {
            return node.exchange(List.of(scan)).getFirst();
        } catch (IOException down) {
            topology.refreshAround(node);
            throw down;
        }
    }

    private void send(List<Command> deletions) throws IOException {
        for (Reply reply : router.send(deletions)) {
            reply.require();
        }
    }

    private static String text(Object bytes) {
        return new String((byte[]) bytes, UTF_8);
    }
}
