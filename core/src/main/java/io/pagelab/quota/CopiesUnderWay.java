package io.pagelab.quota;

import java.util.concurrent.atomic.AtomicInteger;

/**
 * Counts the frames that copies of a file's pages keep while they load their originals. Unchecked, a few could take all
 * that there is and wait for each other. Lock-free; any thread may call any method.
 */
public final class CopiesUnderWay {
    private final AtomicInteger kept = new AtomicInteger();

    /** The first may always begin, and another if those before it keep at most {@code most}. Follow it with {@link #end}. */
    public boolean tryBegin(int frames, long most) {
        while (true) {
            int before = kept.get();
            if (before > 0 && before > most) {
                return false;
            }
            if (kept.compareAndSet(before, before + frames)) {
                return true;
            }
        }
    }

    public void end(int frames) {
        kept.addAndGet(-frames);
    }
}
