package io.pagelab.share;

import io.pagelab.memory.Longs;
import io.pagelab.memory.Memory;
import io.pagelab.memory.Patience;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * How many entries map each anonymous frame, and under which anon_vma. A frame with one mapper has a word of zero, so the
 * words need not exist until the first fork.
 *
 * <pre>
 * 63..32  the depth of the frame's anon_vma in the chain of each mapper
 * 31..0   the mappers after the first
 * </pre>
 *
 * Only the holder of the frame's lock writes, and the lock orders its writes. Without a lock or a pin, a read is a hint.
 */
final class MapCounts {
    private static final int DEPTH_SHIFT = 32;

    private final Memory memory;
    private final int frames;
    private final AtomicBoolean allocating = new AtomicBoolean();
    private volatile @Nullable Longs words;

    MapCounts(Memory memory, int frames) {
        this.memory = memory;
        this.frames = frames;
    }

    /** Any thread may call this. Memory cannot be given back, so of two first forks one waits for the other's. */
    void allocate() {
        Patience patience = Patience.unlimited();
        while (words == null) {
            if (allocating.compareAndSet(false, true)) {
                try {
                    words = words == null ? memory.longs(frames) : words;
                } finally {
                    allocating.set(false);
                }
            } else {
                patience.pause();
            }
        }
    }

    int count(int frame) {
        return (int) get(frame) + 1;
    }

    int depth(int frame) {
        return (int) (get(frame) >>> DEPTH_SHIFT);
    }

    /** Adds a mapper to each frame that {@code chosen} has a bit for. {@code depth} counts where there was only one. */
    void add(int[] frames, long chosen, int depth) {
        Longs known = Objects.requireNonNull(words);
        for (int index = 0; index < Long.SIZE; index++) {
            if ((chosen >>> index & 1) != 0) {
                long word = known.get(frames[index]);
                known.set(frames[index], (word == 0 ? (long) depth << DEPTH_SHIFT : word) + 1);
            }
        }
    }

    void remove(int frame) {
        long word = get(frame) - 1;
        set(frame, (int) word == 0 ? 0 : word);
    }

    void clear(int frame) {
        set(frame, 0);
    }

    void move(int from, int to) {
        set(to, get(from));
        clear(from);
    }

    private long get(int frame) {
        Longs known = words;
        return known == null ? 0 : known.getOpaque(frame);
    }

    private void set(int frame, long word) {
        Objects.requireNonNull(words).setOpaque(frame, word);
    }
}
