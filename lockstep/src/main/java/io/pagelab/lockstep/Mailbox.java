package io.pagelab.lockstep;

import java.io.IOException;
import java.io.Serializable;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/**
 * A host's or a fork's end of its link. A thread of its own listens, so that this JVM halts when the gate goes away,
 * however the gate dies and whatever the benchmark is doing. One other thread may use it.
 */
final class Mailbox {
    static final String THREAD_NAME = "gate-link";

    private final Link link = Link.toGate();
    private final BlockingQueue<Object> received = new LinkedBlockingQueue<>();
    private volatile boolean exiting;

    Mailbox() throws IOException {
        Thread listener = new Thread(this::listen, THREAD_NAME);
        listener.setDaemon(true);
        listener.start();
        Runtime.getRuntime().addShutdownHook(new Thread(this::stopListening, THREAD_NAME));
    }

    /** Sends a message, and waits for the gate's next. */
    Object exchange(Serializable message) throws IOException, InterruptedException {
        link.send(message);
        return received.take();
    }

    private void listen() {
        try {
            while (true) {
                received.add(link.receive());
            }
        } catch (IOException gateIsGone) {
            if (!exiting) {
                ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly);
                Runtime.getRuntime().halt(1);
            }
        }
    }

    /** HotSpot puts off its exit by 300 ms for a thread in a system call. A fork that hangs later is its host's to end. */
    private void stopListening() {
        exiting = true;
        try {
            link.stopReceiving();
        } catch (IOException alreadyBroken) {
            // Then the listener has stopped by itself.
        }
    }
}
