package io.pagelab.memory;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Off-heap memory from one shared arena. It counts against neither {@code -Xmx} nor {@code -XX:MaxDirectMemorySize},
 * and an access that races with {@link #close} throws instead of crashing the JVM.
 */
public final class NativeMemory extends Memory {
    /** Two cache lines, because processors prefetch lines in pairs. */
    private static final int WORD_ALIGNMENT = 128;

    private static final int PAGE_ALIGNMENT = 4096;

    private final Arena arena = Arena.ofShared();

    /** Taken for an unload and for the close. An unload after the unmap would wipe whoever has those addresses next. */
    private final AtomicBoolean changingMap = new AtomicBoolean();

    @Override
    public MemorySegment pages(long bytes) {
        return HugePages.allocate(arena, bytes, PAGE_ALIGNMENT);
    }

    @Override
    public MemorySegment mappedPages(Path folder, long bytes) {
        return ScratchMapping.create(folder, bytes, arena);
    }

    @Override
    public MemorySegment elasticPages(Path folder, long bytes) {
        return ElasticPages.map(folder, bytes, arena);
    }

    @Override
    protected MemorySegment allocateWords(long bytes) {
        return HugePages.allocate(arena, bytes, WORD_ALIGNMENT);
    }

    @Override
    public boolean reservesForFree() {
        return Libc.isAvailable();
    }

    @Override
    protected Longs reserveLongs(long count) {
        return new SegmentLongs(HugePages.reserve(arena, count * Long.BYTES, WORD_ALIGNMENT));
    }

    @Override
    public void withoutClosing(Runnable call) {
        Patience patience = Patience.unlimited();
        while (!changingMap.compareAndSet(false, true)) {
            patience.pause();
        }
        try {
            call.run();
        } finally {
            changingMap.set(false);
        }
    }

    @Override
    public void close() {
        withoutClosing(() -> Arenas.closeWhenIdle(arena));
    }
}
