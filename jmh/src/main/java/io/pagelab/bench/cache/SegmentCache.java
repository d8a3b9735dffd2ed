package io.pagelab.bench.cache;

import static io.pagelab.bench.cache.CacheSettings.PAGE_SIZE;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MutableCallSite;

/**
 * All the data in one segment. The JIT sees that segment as a constant, as it sees the pool's, and so settles most of the
 * JDK's checks at compile time. The price is that a JVM can have only one open.
 */
final class SegmentCache implements Cache {
    private static final MutableCallSite OPEN = new MutableCallSite(constant(MemorySegment.NULL));
    private static final MethodHandle DATA = OPEN.dynamicInvoker();

    private final Runnable release;

    SegmentCache(MemorySegment data, Runnable release) {
        this.release = release;
        if (data().byteSize() > 0) {
            release.run();
            throw new IllegalStateException("another segment is still open");
        }
        OPEN.setTarget(constant(data));
    }

    @Override
    public Accessor newAccessor() {
        return new SegmentAccessor(CacheSettings.newPageBuffer());
    }

    @Override
    public long faults() {
        return 0;
    }

    @Override
    public void close() {
        OPEN.setTarget(constant(MemorySegment.NULL));
        release.run();
    }

    private static MethodHandle constant(MemorySegment segment) {
        return MethodHandles.constant(MemorySegment.class, segment);
    }

    private static MemorySegment data() {
        try {
            return (MemorySegment) DATA.invokeExact();
        } catch (Throwable impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    private record SegmentAccessor(MemorySegment buffer) implements Accessor {
        @Override
        public long read(long address) {
            return data().get(JAVA_LONG, address);
        }

        @Override
        public void write(long address, long value) {
            data().set(JAVA_LONG, address, value);
        }

        @Override
        public long copyPage(long address) {
            MemorySegment.copy(data(), address & -PAGE_SIZE, buffer, 0, PAGE_SIZE);
            return buffer.get(JAVA_LONG, CacheSettings.offsetInPage(address));
        }

        @Override
        public void close() {}
    }
}
