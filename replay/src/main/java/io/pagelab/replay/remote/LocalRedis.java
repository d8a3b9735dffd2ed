package io.pagelab.replay.remote;

import io.pagelab.replay.input.BadInputException;
import java.io.BufferedReader;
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
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** A {@code redis-server} of our own, on a free loopback port, that saves nothing. Any thread may call any method. */
public final class LocalRedis implements AutoCloseable {
    private static final String HOST = "127.0.0.1";
    private static final int START_SECONDS = 30;

    /** Another process may take the port between our look and the server's start. */
    private static final int TRIES = 3;

    /**
     * Runs the server until the shell's input ends. Unlike a shutdown hook, that happens even if the JVM is killed. The
     * shell lets go of its output, so that this ends with the server, and ignores the signals that would end it first.
     */
    private static final String KEEPER =
            "trap '' HUP INT QUIT TERM; \"$@\" & exec >/dev/null 2>&1; read -r line; kill -9 $!; wait";

    private final Process keeper;
    private final int port;

    private LocalRedis(Process keeper, int port) {
        this.keeper = keeper;
        this.port = port;
    }

    /**
     * Returns once the server accepts connections.
     *
     * @throws BadInputException if {@code redis-server} is not on the {@code PATH}
     * @throws UncheckedIOException if it does not start
     */
    public static LocalRedis start() {
        return start(Objects.requireNonNullElse(System.getenv("PATH"), ""));
    }

    static LocalRedis start(String searchPath) {
        Path program = Arrays.stream(searchPath.split(File.pathSeparator))
                .filter(folder -> !folder.isEmpty())
                .map(folder -> Path.of(folder, "redis-server").toAbsolutePath())
                .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        "there is no redis-server on the PATH; install it, or give a server's redis.url"));
        for (int tries = 1; ; tries++) {
            try {
                return launch(program, freePort());
            } catch (IOException failure) {
                if (tries == TRIES) {
                    throw new UncheckedIOException(program + " did not start: " + failure.getMessage(), failure);
                }
            }
        }
    }

    /** The value for {@code redis.url}. It has no password. */
    public String url() {
        return "redis://" + HOST + ":" + port;
    }

    /** Returns once the server is gone. Closing twice does nothing. */
    @Override
    public void close() {
        try {
            keeper.getOutputStream().close();
        } catch (IOException alreadyGone) {
            // Nothing was written, so the pipe is closed either way.
        }
        keeper.onExit().join();
    }

    private static LocalRedis launch(Path program, int port) throws IOException {
        List<String> command = new ArrayList<>(List.of("/bin/sh", "-c", KEEPER, "sh", program.toString()));
        command.addAll(List.of("--bind", HOST, "--port", Integer.toString(port), "--save", "", "--appendonly", "no"));
        command.addAll(List.of("--dbfilename", UUID.randomUUID() + ".rdb")); // Or it would load a dump.rdb lying about.
        var server = new LocalRedis(
                new ProcessBuilder(command).redirectErrorStream(true).start(), port);
        var ready = new CompletableFuture<Boolean>().completeOnTimeout(false, START_SECONDS, TimeUnit.SECONDS);
        CompletableFuture<Void> closedUnlessReady = ready.thenAccept(started -> {
            if (!started) {
                server.close();
            }
        });
        try {
            server.awaitReady();
            ready.complete(true);
            return server;
        } finally {
            ready.complete(false);
            closedUnlessReady.join();
        }
    }

    /** Goes by its log, since whatever answers on the port might be another's server. */
    private void awaitReady() throws IOException {
        try (BufferedReader log = keeper.inputReader()) {
            String last = "it printed nothing";
            for (String line = log.readLine(); line != null; line = log.readLine()) {
                if (line.contains("Ready to accept connections")) {
                    return;
                }
                last = line;
            }
            throw new IOException(last);
        }
    }

    private static int freePort() throws IOException {
        try (var socket = new ServerSocket(0, 1, InetAddress.ofLiteral(HOST))) {
            return socket.getLocalPort();
        }
    }
}
