package io.pagelab.memory;

import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.invoke.MethodHandle;
import java.util.Set;

/**
 * The C library of 64-bit Linux, on the two architectures whose constants we know. Nothing is linked unless the user has
 * enabled native access, so the JVM never warns. Any thread may call any method.
 */
public final class Libc {
    private static final boolean AVAILABLE = Libc.class.getModule().isNativeAccessEnabled()
            && "Linux".equals(System.getProperty("os.name"))
            && Set.of("amd64", "aarch64").contains(System.getProperty("os.arch"))
            && hasLinker();

    private Libc() {}

    public static boolean isAvailable() {
        return AVAILABLE;
    }

    /** Only where it {@link #isAvailable}. */
    @SuppressWarnings("restricted")
    public static MethodHandle link(String name, FunctionDescriptor type, Linker.Option... options) {
        Linker linker = Linker.nativeLinker();
        return linker.downcallHandle(linker.defaultLookup().findOrThrow(name), type, options);
    }

    /** For whatever a call's handle threw, which is never a checked exception. */
    public static RuntimeException unchecked(Throwable failure) {
        if (failure instanceof Error error) {
            throw error;
        }
        return failure instanceof RuntimeException unchecked ? unchecked : new IllegalStateException(failure);
    }

    private static boolean hasLinker() {
        try {
            return Linker.nativeLinker().defaultLookup().find("mmap").isPresent();
        } catch (UnsupportedOperationException | LinkageError none) {
            return false;
        }
    }
}
