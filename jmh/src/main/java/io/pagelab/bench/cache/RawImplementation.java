package io.pagelab.bench.cache;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/** One native segment with no translation, locking or eviction: the speed that no pool can pass. */
public final class RawImplementation implements Implementation {
    public static final String NAME = "raw";

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public boolean limitsMemory() {
        return false;
    }

    @Override
    public Cache open(CacheSettings settings) {
        Arena arena = Arena.ofShared();
        return new SegmentCache(arena, arena.allocate(settings.bytes(), CacheSettings.PAGE_SIZE));
    }

    private record SegmentCache(Arena arena, MemorySegment segment) implements Cache {
        @Override
        public Accessor newAccessor() {
            return new SegmentAccessor(segment);
        }

        @Override
        public long faults() {
            return 0;
        }

        @Override
        public void close() {
            arena.close();
        }
    }

    private record SegmentAccessor(MemorySegment segment) implements Accessor {
        @Override
        public long read(long address) {
            return segment.get(JAVA_LONG, address);
        }

        @Override
        public void write(long address, long value) {
            segment.set(JAVA_LONG, address, value);
        }

        @Override
        public void close() {}
    }
}
