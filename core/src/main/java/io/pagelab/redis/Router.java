package io.pagelab.redis;

import io.pagelab.redis.Tally.Event;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.Protocol;

/**
 * Sends commands on keys to the nodes that have them, in one pipeline for each, and follows a cluster's redirections
 * and fail-overs. Jedis's own cluster pipeline does neither. Any thread may call any method.
 */
final class Router {
    private static final int MOST_HOPS = 5;
    private static final Command ASKING = Command.of(Protocol.Command.ASKING);

    /** One command on its way. */
    private static final class Call {
        final Command command;

        @Nullable
        Reply reply;

        /** Where its key is now, while its hash slot is moving. */
        @Nullable
        Address detour;

        Call(Command command) {
            this.command = command;
        }
    }

    private final Topology topology;
    private final Tally tally;

    Router(Topology topology, Tally tally) {
        this.topology = topology;
        this.tally = tally;
    }

    Reply send(Command command) throws IOException {
        return send(List.of(command)).getFirst();
    }

    /** Returns a reply for each command. If a node fails this throws, but the others have still had their share. */
    List<Reply> send(List<Command> commands) throws IOException {
        List<Call> calls = commands.stream().map(Call::new).toList();
        List<Call> pending = calls;
        IOException failure = null;
        for (int hop = 0; hop < MOST_HOPS && !pending.isEmpty(); hop++) {
            Map<Node, List<Call>> shares = byNode(pending);
            pending = new ArrayList<>();
            for (var share : shares.entrySet()) {
                try {
                    deliver(share.getKey(), share.getValue(), pending);
                } catch (IOException down) {
                    if (hop + 1 < MOST_HOPS && wasReplaced(share.getKey(), share.getValue())) {
                        pending.addAll(share.getValue());
                    } else {
                        failure = down;
                    }
                }
            }
        }
        if (failure != null) {
            throw failure;
        }
        return calls.stream().map(call -> Objects.requireNonNull(call.reply)).toList();
    }

    private Map<Node, List<Call>> byNode(List<Call> calls) {
        Map<Node, List<Call>> shares = new LinkedHashMap<>();
        for (Call call : calls) {
            Node node = call.detour == null ? topology.ownerOf(call.command) : topology.node(call.detour);
            shares.computeIfAbsent(node, _ -> new ArrayList<>()).add(call);
        }
        return shares;
    }

    private void deliver(Node node, List<Call> calls, List<Call> redirected) throws IOException {
        List<Command> pipeline = new ArrayList<>(calls.size());
        for (Call call : calls) {
            if (call.detour != null) {
                pipeline.add(ASKING);
            }
            pipeline.add(call.command);
        }
        List<Reply> replies = node.exchange(pipeline);
        int next = 0;
        for (Call call : calls) {
            next += call.detour == null ? 0 : 1;
            call.reply = replies.get(next++);
            if (call.reply instanceof Reply.Redirect(Address target, boolean lasting)) {
                if (lasting) {
                    topology.recordMove(call.command, target);
                }
                call.detour = lasting ? null : target;
                redirected.add(call);
                tally.add(Event.REDIRECT, 1);
            }
        }
    }

    private boolean wasReplaced(Node failed, List<Call> calls) {
        topology.refreshAround(failed);
        return calls.stream()
                .allMatch(call ->
                        call.detour == null && !topology.ownerOf(call.command).equals(failed));
    }
}
