package io.pagelab.redis;

import io.pagelab.testing.Task;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;

/** A loopback proxy that can hold back what its present connections send, and deliver it after later ones' traffic. */
final class SlowRoad implements AutoCloseable {
    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getByName(RedisServer.HOST));
    private final List<Lane> lanes = new CopyOnWriteArrayList<>();
    private List<Lane> held = List.of();

    SlowRoad(RedisServer server) throws IOException {
        Task.call(() -> {
            while (true) {
                var lane = new Lane(listener.accept(), new Socket(RedisServer.HOST, server.port));
                lanes.add(lane);
                lane.open.complete(null); // Only now, or hold could miss a connection that is in use.
            }
        });
    }

    String url() {
        return "redis://" + RedisServer.HOST + ":" + listener.getLocalPort();
    }

    void hold() {
        held = List.copyOf(lanes);
        held.forEach(lane -> lane.open = new CompletableFuture<>());
    }

    /** For connections that their client has closed. Returns once the server has carried out all that they sent. */
    void deliver() {
        held.forEach(lane -> lane.open.complete(null));
        held.forEach(lane -> lane.replies.get());
    }

    @Override
    public void close() throws IOException {
        listener.close();
    }

    private static final class Lane {
        volatile CompletableFuture<Void> open = new CompletableFuture<>();
        final Task<Void> replies;

        Lane(Socket client, Socket server) throws IOException {
            client.setTcpNoDelay(true);
            server.setTcpNoDelay(true);
            Task.call(() -> {
                byte[] bytes = new byte[1 << 16];
                try {
                    for (int count; (count = client.getInputStream().read(bytes)) > 0; ) {
                        open.join();
                        server.getOutputStream().write(bytes, 0, count);
                    }
                } finally {
                    server.shutdownOutput();
                }
                return null;
            });
            replies = Task.run(() -> {
                try (client;
                        server) {
                    server.getInputStream().transferTo(client.getOutputStream());
                } catch (IOException clientGone) {
                    // The reply that could not be passed on shows that the server got there.
                }
            });
        }
    }
}
