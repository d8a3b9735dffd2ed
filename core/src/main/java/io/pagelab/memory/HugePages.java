package io.pagelab.memory;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;

/**
 * Memory that Linux is advised to back with huge pages, which spares most hits a miss in the processor's own TLB. Without
 * {@link Libc} it is ordinary memory. Any thread may call this.
 */
public final class HugePages {
    private static final long SIZE = 2 << 20;
    private static final long LEAST_MAPPED = 128 << 10;

    private static final int PROT_READ_WRITE = 3;
    private static final int MAP_PRIVATE_ANONYMOUS = 0x22;
    private static final long MAP_FAILED = -1;
    private static final int MADV_HUGEPAGE = 14;

    private HugePages() {}

    /** As {@link Arena#allocate(long, long)}, for an {@code alignment} of at most 2 MiB. */
    public static MemorySegment allocate(Arena arena, long bytes, long alignment) {
        if (bytes < SIZE || !Libc.isAvailable()) {
            return arena.allocate(bytes, alignment);
        }
        MemorySegment memory = reserve(arena, bytes, alignment);
        ElasticPages.take(memory);
        return memory;
    }

    /** As {@link #allocate}, but with {@link Libc} the system gives each part of it only when that is first touched. */
    static MemorySegment reserve(Arena arena, long bytes, long alignment) {
        // Mapped here, because the advice has to come before the first touch, and the JDK zeroes what it allocates.
        long start = bytes >= LEAST_MAPPED && Libc.isAvailable() ? map(bytes + SIZE) : MAP_FAILED;
        if (start == MAP_FAILED) {
            return arena.allocate(bytes, alignment);
        }
        MemorySegment memory = adopt(start, bytes + SIZE, arena).asSlice(-start & (SIZE - 1), bytes);
        advise(memory.address(), bytes & -SIZE);
        return memory;
    }

    @SuppressWarnings("restricted") // Reached only where native access is enabled.
    private static MemorySegment adopt(long start, long length, Arena arena) {
        try {
            return MemorySegment.ofAddress(start).reinterpret(length, arena, _ -> unmap(start, length));
        } catch (RuntimeException closed) {
            unmap(start, length);
            throw closed;
        }
    }

    private static long map(long length) {
        try {
            return (long) Calls.MMAP.invokeExact(0L, length, PROT_READ_WRITE, MAP_PRIVATE_ANONYMOUS, -1, 0L);
        } catch (Throwable failure) {
            throw Libc.unchecked(failure);
        }
    }

    /** A kernel without huge pages refuses, and the memory is as good as any. */
    private static void advise(long start, long length) {
        try {
            Calls.MADVISE.invokeExact(start, length, MADV_HUGEPAGE);
        } catch (Throwable failure) {
            throw Libc.unchecked(failure);
        }
    }

    private static void unmap(long start, long length) {
        try {
            Calls.MUNMAP.invokeExact(start, length);
        } catch (Throwable failure) {
            throw Libc.unchecked(failure);
        }
    }

    /** Apart, so that a small pool does not wait for the linker. */
    private static final class Calls {
        static final MethodHandle MMAP = Libc.link(
                "mmap",
                FunctionDescriptor.of(JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_INT, JAVA_INT, JAVA_INT, JAVA_LONG));
        static final MethodHandle MADVISE =
                Libc.link("madvise", FunctionDescriptor.ofVoid(JAVA_LONG, JAVA_LONG, JAVA_INT));
        static final MethodHandle MUNMAP = Libc.link("munmap", FunctionDescriptor.ofVoid(JAVA_LONG, JAVA_LONG));
    }
}
