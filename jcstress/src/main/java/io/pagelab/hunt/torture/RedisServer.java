package io.pagelab.hunt.torture;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A {@code redis-server} of our own, on a free loopback port, started when a round first needs it. For one thread. */
final class RedisServer implements AutoCloseable {
    private static final String HOST = "127.0.0.1";

    /** Another process may take the port between our look and the server's start. */
    private static final int TRIES = 3;

    /** The server lives until the shell's input ends, so it goes even if this JVM is killed. */
    private static final String KEEPER =
            "trap '' HUP INT QUIT TERM; \"$@\" & exec >/dev/null 2>&1; read -r line; kill -9 $!; wait";

    private final @Nullable Path program;
    private final Path folder;
    private @Nullable Process keeper;
    private int port;

    RedisServer(String searchPath, Path folder) {
        this.program = Pattern.compile(File.pathSeparator)
                .splitAsStream(searchPath)
                .filter(entry -> !entry.isEmpty())
                .map(entry -> Path.of(entry, "redis-server").toAbsolutePath())
                .filter(Files::isExecutable)
                .findFirst()
                .orElse(null);
        this.folder = folder;
    }

    boolean isInstalled() {
        return program != null;
    }

    String url() throws IOException {
        for (int tries = 0; keeper == null; tries++) {
            if (tries == TRIES) {
                throw new IOException(program + " did not start in " + TRIES + " tries");
            }
            tryStart();
        }
        return "redis://" + HOST + ":" + port;
    }

    @Override
    public void close() throws IOException {
        if (keeper != null) {
            keeper.getOutputStream().close();
            keeper.onExit().join();
            keeper = null;
        }
    }

    /** Goes by the log, since whatever answers on the port might be another's server. */
    private void tryStart() throws IOException {
        try (var socket = new ServerSocket(0, 1, InetAddress.ofLiteral(HOST))) {
            port = socket.getLocalPort();
        }
        List<String> command = new ArrayList<>(List.of("/bin/sh", "-c", KEEPER, "sh", String.valueOf(program)));
        command.addAll(List.of("--bind", HOST, "--port", Integer.toString(port), "--save", "", "--appendonly", "no"));
        keeper = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        try (BufferedReader log = keeper.inputReader()) {
            if (log.lines().noneMatch(line -> line.contains("Ready to accept connections"))) {
                close();
            }
        }
    }
}
