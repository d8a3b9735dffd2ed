package io.pagelab.redis;

import java.io.IOException;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.Connection;
import redis.clients.jedis.HostAndPort;
import redis.clients.jedis.Protocol;
import redis.clients.jedis.exceptions.JedisDataException;
import redis.clients.jedis.exceptions.JedisException;
import redis.clients.jedis.exceptions.JedisMovedDataException;
import redis.clients.jedis.exceptions.JedisRedirectionException;

/**
 * One connection, logged in. One thread at a time may use it. After a failure it must be closed, because a reply that
 * came late would pass for the next command's.
 */
final class Link implements AutoCloseable {
    /** The errors of a server that cannot serve anybody now, but may soon. */
    private static final List<String> UNAVAILABLE = List.of(
            "LOADING",
            "BUSY",
            "READONLY",
            "MASTERDOWN",
            "CLUSTERDOWN",
            "TRYAGAIN",
            "NOAUTH",
            "DENIED",
            "ERR max number of clients");

    /** Answers to a login that do not quote it, as "unknown command" does. */
    private static final List<String> SAFE_TO_SHOW =
            List.of("WRONGPASS", "DENIED", "ERR max number of clients", "ERR AUTH <password> called without");

    private final Address address;
    private final TimedSocket socket;
    private final Connection connection;

    private Link(Address address, TimedSocket socket, Socket secured) {
        this.address = address;
        this.socket = socket;
        this.connection = new Connection(() -> secured);
    }

    /** {@code name} is what {@code CLIENT LIST} shows. */
    static Link open(Address address, RedisSettings settings, @Nullable Tls tls, String name) throws IOException {
        TimedSocket socket = TimedSocket.connect(address, settings.timeout());
        try {
            var link = new Link(address, socket, tls == null ? socket : tls.secure(socket, address));
            link.logIn(settings.url());
            link.introduce(name);
            return link;
        } catch (IOException | RuntimeException | Error failure) {
            socket.close();
            throw failure;
        }
    }

    /** Sends all the commands, and then reads a reply to each. */
    List<Reply> exchange(List<Command> commands) throws IOException {
        List<Reply> replies = new ArrayList<>(commands.size());
        for (Object answer : pipeline(commands)) {
            Reply reply = toReply(answer);
            for (String kind : UNAVAILABLE) {
                if (reply.isRefusal(kind)) {
                    reply.require();
                }
            }
            replies.add(reply);
        }
        return replies;
    }

    /** Beneath Jedis and TLS, which would both try to write first. */
    @Override
    public void close() {
        socket.close();
    }

    private void logIn(RedisUrl url) throws IOException {
        if (!url.user().isEmpty() || !url.password().isEmpty()) {
            Command login = url.user().isEmpty()
                    ? Command.of(Protocol.Command.AUTH, url.password())
                    : Command.of(Protocol.Command.AUTH, url.user(), url.password());
            if (toReply(pipeline(List.of(login)).getFirst()) instanceof Reply.Refusal refusal) {
                boolean safe = SAFE_TO_SHOW.stream().anyMatch(refusal::isRefusal);
                throw new IOException("the server refused the login" + (safe ? ": " + refusal.message() : ""));
            }
        }
        if (url.database() != 0) {
            exchange(List.of(Command.of(Protocol.Command.SELECT, Integer.toString(url.database()))))
                    .getFirst()
                    .require();
        }
    }

    /**
     * A user may lack the right to a name. The reply also exposes a socket that TCP has connected to itself, as it can
     * while a local server is down. The echo of a write would pass for its acknowledgement.
     */
    private void introduce(String name) throws IOException {
        Reply reply = exchange(List.of(Command.of(Protocol.Command.CLIENT, "SETNAME", name)))
                .getFirst();
        if (reply instanceof Reply.Value(List<?> _)) {
            throw new IOException("no server answered: the connection echoes what it is sent");
        }
    }

    private List<Object> pipeline(List<Command> commands) throws IOException {
        try {
            commands.forEach(command -> command.sendOn(connection));
            return connection.getMany(commands.size());
        } catch (JedisException failure) {
            throw failure.getCause() instanceof IOException cause
                    ? cause
                    : new IOException(failure.getMessage(), failure);
        }
    }

    private Reply toReply(@Nullable Object answer) {
        return switch (answer) {
            case JedisRedirectionException redirect -> {
                HostAndPort target = redirect.getTargetNode();
                yield new Reply.Redirect(
                        address.peer(target.getHost(), target.getPort()), redirect instanceof JedisMovedDataException);
            }
            case JedisDataException error -> new Reply.Refusal(String.valueOf(error.getMessage()));
            case null, default -> new Reply.Value(answer);
        };
    }
}
