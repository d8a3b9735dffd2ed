package io.pagelab.spark;

import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.input.UserText;
import io.pagelab.replay.load.RunFailedException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;

/** Where a cluster is, as Spark writes it. */
record Master(String url) {
    private static final String STANDALONE = "spark://";
    private static final String ADDRESS = "[^/,]+:[1-9]\\d{0,4}";
    private static final String URL =
            "local(\\[([1-9]\\d*|\\*)(, *\\d+)?])?|yarn|k8s://.+|%s%s(,%s)*".formatted(STANDALONE, ADDRESS, ADDRESS);
    private static final String LOOPBACK = "localhost|127(\\.\\d+){3}|\\[::1]";
    private static final int HIGHEST_PORT = 65_535;

    /** Enough for a master that was started a moment ago, and short enough for a slip of the finger. */
    private static final Duration LONGEST_SEARCH = Duration.ofSeconds(20);

    private static final int CONNECT_MILLIS = 3000;
    private static final int PAUSE_MILLIS = 500;

    Master {
        if (!url.matches(URL) || addresses(url).stream().anyMatch(address -> port(address) > HIGHEST_PORT)) {
            throw new BadInputException("--spark " + UserText.quote(url)
                    + ": expected spark://HOST:PORT, local[N], or through spark-submit yarn or k8s://URL");
        }
    }

    boolean isOnThisMachine() {
        return url.startsWith(STANDALONE)
                ? addresses(url).stream().allMatch(address -> host(address).matches(LOOPBACK))
                : url.startsWith("local");
    }

    /** Returns once one of its addresses takes a connection. Spark would try for a minute, and not say what failed. */
    void awaitListening(Duration patience) throws InterruptedException {
        long limit = Math.min(patience.toSeconds(), LONGEST_SEARCH.toSeconds());
        long start = System.nanoTime();
        while (url.startsWith(STANDALONE)) {
            String cause = "";
            for (String address : addresses(url)) {
                try (var socket = new Socket()) {
                    socket.connect(new InetSocketAddress(host(address), port(address)), CONNECT_MILLIS);
                    return;
                } catch (IOException e) {
                    cause = e instanceof UnknownHostException ? "unknown host" : String.valueOf(e.getMessage());
                }
            }
            if (Duration.ofNanos(System.nanoTime() - start).toSeconds() >= limit) {
                throw new RunFailedException(
                        "cannot reach Spark's master at " + url + " within " + limit + " s: " + cause);
            }
            Thread.sleep(PAUSE_MILLIS);
        }
    }

    /** Only a standalone cluster has any. */
    private static List<String> addresses(String url) {
        return url.startsWith(STANDALONE)
                ? Arrays.asList(url.substring(STANDALONE.length()).split(",", -1))
                : List.of();
    }

    private static String host(String address) {
        return address.substring(0, address.lastIndexOf(':'));
    }

    private static int port(String address) {
        return Integer.parseInt(address.substring(address.lastIndexOf(':') + 1));
    }
}
