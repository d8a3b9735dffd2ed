package io.pagelab.redis;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Starts servers for a test and ends them afterwards. It skips the test if Redis is not installed. */
public final class RedisServers implements AfterEachCallback {
    private final List<RedisServer> started = new ArrayList<>();

    /** {@code options} are those of {@code redis-server}. */
    public RedisServer start(String... options) {
        assumeTrue(
                Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                        .anyMatch(folder -> Files.isExecutable(Path.of(folder, "redis-server"))),
                "redis-server is not installed");
        var server = new RedisServer(freePort(), List.of(options));
        started.add(server);
        server.start();
        return server;
    }

    static int freePort() {
        try (var socket = new ServerSocket(0, 1, InetAddress.getByName(RedisServer.HOST))) {
            return socket.getLocalPort();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    @Override
    public void afterEach(ExtensionContext context) throws IOException {
        started.forEach(RedisServer::kill);
        for (RedisServer server : started) {
            server.deleteFiles();
        }
    }
}
