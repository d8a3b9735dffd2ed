package io.pagelab.evict;

import io.pagelab.error.StoreException;
import io.pagelab.frame.FrameBytes;
import io.pagelab.frame.Frames;
import io.pagelab.spi.Policy;
import io.pagelab.store.Swap;
import io.pagelab.table.Entry;
import io.pagelab.worker.Counter;
import java.nio.ByteBuffer;

/**
 * Dirty victims that wait, locked and still readable, to go to swap in one round trip. Their policy already counts them
 * as gone, so any that swap refuses is admitted anew. It belongs to one {@link Scan}.
 */
final class Outbox {
    private final Evictor evictor;
    private final Scan scan;
    private final Frames frames;
    private final Swap swap;
    private final int[] victims;
    private final long[] held;
    private final int[] shadows;
    private final int[] slots;
    private final ByteBuffer[] pages;
    private int count;

    Outbox(Evictor evictor, Scan scan) {
        this.evictor = evictor;
        this.scan = scan;
        this.frames = evictor.parts().frames();
        this.swap = evictor.parts().swap();
        int capacity = swap.batchSize();
        this.victims = new int[capacity];
        this.held = new long[capacity];
        this.shadows = new int[capacity];
        this.slots = new int[capacity];
        this.pages = new ByteBuffer[capacity];
    }

    void add(int frame, long word, int shadow) {
        victims[count] = frame;
        held[count] = word;
        shadows[count++] = shadow;
    }

    boolean isFull() {
        return count == victims.length;
    }

    /**
     * Whether a batch is likely to be taken. If not, pages should go one by one: a refusal then costs the policy
     * nothing, clean pages get their turn, and a store with little room is filled.
     */
    boolean isOpen() {
        return scan.failure() == null && swap.hasRoom();
    }

    /** Empties the box, whatever happens. Returns how many of its pages stay resident. */
    int send() {
        int total = count;
        count = 0;
        int written = 0;
        try {
            written = total == 0 ? 0 : write(total);
            for (int i = 0; i < written; i++) {
                swap.free(frames.owners().slot(victims[i]));
                evictor.finish(victims[i], held[i], Entry.evicted(slots[i], shadows[i]), scan);
            }
            return total - written;
        } finally {
            takeBack(written, total);
        }
    }

    private int write(int total) {
        FrameBytes bytes = evictor.bank().bytes();
        for (int i = 0; i < total; i++) {
            pages[i] = bytes.view(victims[i], bytes.pageSize()).asByteBuffer();
        }
        try {
            int written = swap.writeAll(pages, total, slots);
            prepareToEvict(written);
            scan.worker().counters().add(Counter.WRITE_BACKS, written);
            scan.failures().recordSuccess(swap);
            return written;
        } catch (StoreException failure) {
            scan.worker().counters().add(Counter.FAILED_WRITES, total);
            scan.failures().recordFailure(swap, failure);
            return 0;
        }
    }

    private void prepareToEvict(int written) {
        try {
            for (int i = 0; i < written; i++) {
                evictor.parts().mappers().prepareToEvict(victims[i], slots[i]);
            }
        } catch (OutOfMemoryError exhausted) {
            for (int i = 0; i < written; i++) {
                swap.free(slots[i]);
            }
            throw exhausted;
        }
    }

    private void takeBack(int from, int to) {
        try {
            for (int i = from; i < to; i++) {
                evictor.parts().policies().admit(victims[i], Policy.NO_SHADOW);
            }
        } finally {
            for (int i = from; i < to; i++) {
                frames.words().unlock(victims[i], held[i]);
            }
        }
    }
}
