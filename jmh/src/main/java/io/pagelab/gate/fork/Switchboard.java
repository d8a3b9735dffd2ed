package io.pagelab.gate.fork;

import io.pagelab.lockstep.Link;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/** The loopback port on which one host and its forks call, and the one queue of all they say. Any thread may use it. */
final class Switchboard implements Closeable {
    /** A message, and the link that takes the answer if it came over one. */
    record Call(Object message, @Nullable Link from) {}

    private final ServerSocket server = new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
    private final String secret = UUID.randomUUID().toString();
    private final Set<Socket> callers = ConcurrentHashMap.newKeySet();
    private final BlockingQueue<Call> calls = new LinkedBlockingQueue<>();

    Switchboard() throws IOException {
        Thread.ofPlatform().daemon().name("gate-accept").start(this::acceptUntilClosed);
    }

    /** The value of {@link Link#GATE_VARIABLE}. */
    String address() {
        return server.getInetAddress().getHostAddress() + " " + server.getLocalPort() + " " + secret;
    }

    void post(Object message) {
        calls.add(new Call(message, null));
    }

    Optional<Call> next(Duration patience) throws InterruptedException {
        return Optional.ofNullable(calls.poll(patience.toNanos(), TimeUnit.NANOSECONDS));
    }

    private void acceptUntilClosed() {
        try {
            while (true) {
                Socket caller = server.accept();
                callers.add(caller);
                if (server.isClosed()) {
                    // Too late for close to have seen it.
                    caller.close();
                }
                Thread.ofPlatform().daemon().name("gate-listen").start(() -> listenTo(caller));
            }
        } catch (IOException _) {
            // Closed. Were it anything else, the side would be reported as hung.
        }
    }

    private void listenTo(Socket caller) {
        try (caller) {
            Link link = Link.accept(caller, secret);
            while (true) {
                calls.add(new Call(link.receive(), link));
            }
        } catch (IOException _) {
            // A host reports how its fork ended, and a host's own end is posted when its process exits.
            callers.remove(caller);
        }
    }

    /** Whoever is still connected halts. */
    @Override
    public void close() {
        IOUtils.closeQuietly(server);
        callers.forEach(IOUtils::closeQuietly);
    }
}
