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

    Mailbox() throws IOException {
        Thread listener = new Thread(this::listen, THREAD_NAME);
        listener.setDaemon(true);
        listener.start();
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
            ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly);
            Runtime.getRuntime().halt(1);
        }
    }
}
