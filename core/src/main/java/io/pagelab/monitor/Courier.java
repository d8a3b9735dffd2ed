package io.pagelab.monitor;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Takes messages to the logger, in order, on a thread that lives only while there are some. So a logger that blocks, or
 * uses a pool, holds up no page. Any thread may call it, and takes no lock of ours.
 */
final class Courier {
    /** Behind a blocked logger, further messages are dropped. */
    private static final int MOST_WAITING = 1024;

    private static final Queue<Runnable> WAITING = new ConcurrentLinkedQueue<>();
    private static final AtomicInteger COUNT = new AtomicInteger();

    /** A sender adds and then reads this; the thread clears it and then looks again. So no message is left behind. */
    private static final AtomicBoolean RUNNING = new AtomicBoolean();

    private Courier() {}

    /** {@code delivery} must not throw. */
    static void carry(Runnable delivery) {
        if (COUNT.get() >= MOST_WAITING) {
            return;
        }
        WAITING.add(delivery);
        COUNT.incrementAndGet();
        if (RUNNING.compareAndSet(false, true)) {
            try {
                Thread.ofPlatform()
                        .name("pagelab-log")
                        .daemon()
                        .inheritInheritableThreadLocals(false)
                        .start(Courier::deliverAll);
            } catch (RuntimeException | Error noThread) {
                RUNNING.set(false); // The next message tries again.
            }
        }
    }

    private static void deliverAll() {
        do {
            for (Runnable delivery = WAITING.poll(); delivery != null; delivery = WAITING.poll()) {
                COUNT.decrementAndGet();
                delivery.run();
            }
            RUNNING.set(false);
        } while (!WAITING.isEmpty() && RUNNING.compareAndSet(false, true));
    }
}
