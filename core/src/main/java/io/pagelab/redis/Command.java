package io.pagelab.redis;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import redis.clients.jedis.Connection;
import redis.clients.jedis.Protocol;
import redis.clients.jedis.util.JedisClusterCRC16;

/** One request to a server. All that the store sends may be repeated without harm. */
final class Command {
    private final Protocol.Command verb;
    private final byte[][] arguments;

    private Command(Protocol.Command verb, byte[]... arguments) {
        this.verb = verb;
        this.arguments = arguments;
    }

    static Command of(Protocol.Command verb, String... arguments) {
        return new Command(
                verb, Arrays.stream(arguments).map(text -> text.getBytes(UTF_8)).toArray(byte[][]::new));
    }

    static Command get(String key) {
        return new Command(Protocol.Command.GET, key.getBytes(UTF_8));
    }

    static Command set(String key, byte[] value) {
        return new Command(Protocol.Command.SET, key.getBytes(UTF_8), value);
    }

    static Command delete(String key) {
        return new Command(Protocol.Command.DEL, key.getBytes(UTF_8));
    }

    /** For a command whose first argument is a key: the part of a cluster's key space that holds it. */
    int hashSlot() {
        return JedisClusterCRC16.getSlot(arguments[0]);
    }

    void sendOn(Connection connection) {
        connection.sendCommand(verb, arguments);
    }
}
