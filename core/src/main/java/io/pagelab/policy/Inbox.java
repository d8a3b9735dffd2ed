package io.pagelab.policy;

import io.pagelab.memory.IntColumn;
import io.pagelab.spi.PolicyHost;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;

/**
 * A lock-free queue of frames, each in it at most once. Any thread may offer; one at a time may drain. The drainer takes
 * the whole chain in one exchange, so there is no ABA.
 */
final class Inbox {
    /** A link is one of these, or a frame plus {@link #FIRST_FRAME}. */
    private static final int NOT_QUEUED = 0;

    private static final int END = 1;
    private static final int FIRST_FRAME = 2;

    private final IntColumn links;
    private final AtomicInteger newest = new AtomicInteger(END);

    Inbox(PolicyHost host) {
        links = new IntColumn(host::allocate, host.frames());
    }

    /**
     * Whatever the caller wrote before this is seen by a drain that delivers {@code frame} afterwards. If the frame was
     * still queued, this writes nothing, and the promise holds only for what both sides access as volatile.
     */
    void offer(int frame) {
        // Pairs with the exchange in drain. If the frame is still queued, the drainer has yet to look at it.
        if (!links.compareAndSet(frame, NOT_QUEUED, END)) {
            return;
        }
        int next;
        do {
            next = newest.get();
            links.setOpaque(frame, next);
        } while (!newest.compareAndSet(next, frame + FIRST_FRAME));
    }

    /** Delivers the queued frames, oldest first. */
    void drain(IntConsumer consumer) {
        int link = newest.get() == END ? END : newest.getAndSet(END);
        int oldest = END;
        while (link != END) {
            int older = links.getOpaque(link - FIRST_FRAME);
            links.setOpaque(link - FIRST_FRAME, oldest);
            oldest = link;
            link = older;
        }
        while (oldest != END) {
            int frame = oldest - FIRST_FRAME;
            oldest = links.getAndSet(frame, NOT_QUEUED);
            consumer.accept(frame);
        }
    }
}
