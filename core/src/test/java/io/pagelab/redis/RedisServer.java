package io.pagelab.redis;

import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.PoolBuilder;
import io.pagelab.config.Config;
import io.pagelab.memory.Memory;
import io.pagelab.store.RemoteStore;
import io.pagelab.testing.Eventually;
import io.pagelab.testing.Pools;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import redis.clients.jedis.Connection;
import redis.clients.jedis.Protocol;
import redis.clients.jedis.util.SafeEncoder;

/** A real server on a loopback port, which a test can kill, pause and restart. */
public final class RedisServer {
    static final String HOST = "127.0.0.1";

    /** So long that only a server that a test has stopped reaches it. */
    private static final String PATIENT = "30s";

    final int port;

    private final List<String> options;
    private final Path folder;
    private Process process;

    RedisServer(int port, List<String> options) {
        this.port = port;
        this.options = options;
        try {
            this.folder = Files.createTempDirectory("pagelab-redis");
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** {@code settings} are keys and values in turn. */
    public RemoteStore openStore(int pageSize, Memory memory, String... settings) {
        Config config = with(Config.EMPTY, "redis.url", url(), "redis.timeout", PATIENT);
        return RedisStores.open(with(config, settings), pageSize, memory);
    }

    String url() {
        return "redis://" + HOST + ":" + port;
    }

    /** EDM as a whole, on this server. */
    PoolBuilder pool(int frames) {
        return Pools.exact(frames)
                .policy("lpet")
                .reclaimer("lpet")
                .store("redis")
                .set("redis.url", url())
                .set("redis.timeout", PATIENT);
    }

    /** It comes back empty, unless it was told to {@code SAVE}. */
    void start() {
        List<String> command = new ArrayList<>(List.of("redis-server", "--bind", HOST, "--port", "" + port));
        command.addAll(List.of("--save", "", "--dir", folder.toString()));
        command.addAll(options);
        Path log = folder.resolve("log");
        try {
            process = new ProcessBuilder(command)
                    .redirectErrorStream(true)
                    .redirectOutput(log.toFile())
                    .start();
            Eventually.holds(() -> !process.isAlive() || Files.readString(log).contains("Ready to accept"));
            assertThat(process.isAlive()).as(Files.readString(log)).isTrue();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    void kill() {
        process.destroyForcibly().onExit().join();
    }

    void pause() {
        signal("STOP");
    }

    void resume() {
        signal("CONT");
    }

    /** Sends one command as the default user, and returns the reply with text for its bytes. */
    Object call(String verb, Object... arguments) {
        try (var connection = new Connection(HOST, port)) {
            connection.setSoTimeout(30_000);
            if (options.contains("--requirepass")) {
                connection.sendCommand(Protocol.Command.AUTH, options.get(options.indexOf("--requirepass") + 1));
                connection.getOne();
            }
            connection.sendCommand(
                    () -> SafeEncoder.encode(verb),
                    Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new));
            return SafeEncoder.encodeObject(connection.getOne());
        }
    }

    List<String> keys() {
        return ((List<?>) call("KEYS", "*")).stream().map(String::valueOf).toList();
    }

    /** A figure from {@code INFO}. */
    String info(String name) {
        return ((String) call("INFO"))
                .lines()
                .filter(line -> line.startsWith(name + ":"))
                .map(line -> line.substring(name.length() + 1))
                .findAny()
                .orElse("");
    }

    void deleteFiles() throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.toList()) {
                Files.delete(file);
            }
        }
        Files.delete(folder);
    }

    private void signal(String name) {
        try {
            Process kill = new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid()).start();
            assertThat(kill.onExit().join().exitValue()).isZero();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static Config with(Config base, String... settings) {
        Config config = base;
        for (int i = 0; i < settings.length; i += 2) {
            String name = settings[i];
            config = config.withText(
                    RedisSettings.KEYS.stream()
                            .filter(key -> key.name().equals(name))
                            .findAny()
                            .orElseThrow(),
                    settings[i + 1]);
        }
        return config;
    }
}
