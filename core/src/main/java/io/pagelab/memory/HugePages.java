package io.pagelab.memory;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Memory that Linux is advised to back with huge pages, which spares most hits a miss in the processor's own TLB. On
 * other systems, and where the JVM has not granted native access, it is ordinary memory. Any thread may call this.
 */
public final class HugePages {
    private static final long SIZE = 2 << 20;

    // Linux has these values on the two architectures below.
    private static final int MADV_DONTNEED = 4;
    private static final int MADV_HUGEPAGE = 14;
    private static final Set<String> ARCHITECTURES = Set.of("amd64", "aarch64");

    private HugePages() {}

    /** Zeroed memory, all of it taken from the system by now. {@code alignment} is at most 2 MiB. */
    public static MemorySegment allocate(Arena arena, long bytes, long alignment) {
        MethodHandle madvise = bytes < 2 * SIZE ? null : Downcall.MADVISE;
        if (madvise == null) {
            return arena.allocate(bytes, alignment);
        }
        MemorySegment memory = arena.allocate(bytes, SIZE);
        MemorySegment whole = memory.asSlice(0, bytes & -SIZE);
        // The JDK has zeroed it, and so it has small pages already. Dropping them leaves zeros all the same.
        if (advise(madvise, whole, MADV_HUGEPAGE) && advise(madvise, whole, MADV_DONTNEED)) {
            ElasticPages.take(whole);
        }
        return memory;
    }

    private static boolean advise(MethodHandle madvise, MemorySegment memory, int advice) {
        try {
            return (int) madvise.invokeExact(memory, memory.byteSize(), advice) == 0;
        } catch (RuntimeException | Error failure) {
            throw failure;
        } catch (Throwable impossible) {
            throw new AssertionError(impossible);
        }
    }

    /** Apart, so that a small pool does not wait for the linker. */
    private static final class Downcall {
        static final @Nullable MethodHandle MADVISE = link();

        @SuppressWarnings("restricted") // Only with native access, so the JVM does not warn.
        private static @Nullable MethodHandle link() {
            if (!HugePages.class.getModule().isNativeAccessEnabled()
                    || !System.getProperty("os.name").equals("Linux")
                    || !ARCHITECTURES.contains(System.getProperty("os.arch"))) {
                return null;
            }
            Linker linker = Linker.nativeLinker();
            return linker.defaultLookup()
                    .find("madvise")
                    .map(address ->
                            linker.downcallHandle(address, FunctionDescriptor.of(JAVA_INT, ADDRESS, JAVA_LONG, JAVA_INT)))
                    .orElse(null);
        }
    }
}
