package io.pagelab.harness;

import static java.lang.invoke.MethodType.methodType;

import io.pagelab.Handle;
import io.pagelab.PoolBuilder;
import io.pagelab.Region;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.function.IntConsumer;

/**
 * Methods that the exported classes keep to their package. Method handles reach them, so that those classes need not
 * know this one. Each may be called by the thread that may use its first argument.
 */
public final class Internals {
    private static final MethodHandle CONFINED = find(PoolBuilder.class, "confined", methodType(PoolBuilder.class));
    private static final MethodHandle TOUCH = find(
            Handle.class,
            "touch",
            methodType(void.class, Region.class, int[].class, int.class, int.class, IntConsumer.class));

    private Internals() {}

    /**
     * Confines a {@link PoolBuilder#steppedBy stepped} pool to the thread that opens it; any other gets a
     * {@link WrongThreadException}. It counts the same as without, and is faster. Its page tables and frame metadata
     * are then on the heap, as far as they fit a quarter of it divided by the processors.
     */
    public static PoolBuilder confined(PoolBuilder builder) {
        try {
            return (PoolBuilder) CONFINED.invokeExact(builder);
        } catch (Throwable thrown) {
            throw unchecked(thrown);
        }
    }

    /**
     * Uses the pages numbered {@code pages[from]} to {@code pages[to - 1]} in turn, exactly as a {@link Handle#getByte}
     * of each would, but reads nothing. Hits take a fraction of the time, so this suits replaying a trace.
     *
     * @param progress is told the index of a page before anything is done that a policy or a store could notice
     */
    public static void touch(Handle handle, Region region, int[] pages, int from, int to, IntConsumer progress) {
        try {
            TOUCH.invokeExact(handle, region, pages, from, to, progress);
        } catch (Throwable thrown) {
            throw unchecked(thrown);
        }
    }

    private static MethodHandle find(Class<?> owner, String name, MethodType type) {
        try {
            return MethodHandles.privateLookupIn(owner, MethodHandles.lookup()).findVirtual(owner, name, type);
        } catch (ReflectiveOperationException missing) {
            throw new LinkageError(owner.getName() + " has no " + name + type, missing);
        }
    }

    private static RuntimeException unchecked(Throwable thrown) {
        if (thrown instanceof Error error) {
            throw error;
        }
        return thrown instanceof RuntimeException failure ? failure : new IllegalStateException(thrown);
    }
}
