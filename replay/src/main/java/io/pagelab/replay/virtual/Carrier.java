package io.pagelab.replay.virtual;

import java.lang.reflect.Constructor;
import java.lang.reflect.InaccessibleObjectException;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;

/**
 * Makes virtual threads that all run on one platform thread, so that a switch between two never involves the operating
 * system. On the JDK's own scheduler most switches wake a carrier, which can double the cost of a run.
 *
 * <p>The JDK has no public way to ask for this. It takes {@code --add-opens java.base/java.lang=ALL-UNNAMED}, which the
 * launcher gives. Without that, the threads are ordinary virtual ones: slower, with the same outcome. Any thread may call
 * any method.
 */
final class Carrier implements AutoCloseable {
    private static final @Nullable Constructor<?> BUILDER_ON_EXECUTOR = findBuilder();

    private final ExecutorService executor = Executors.newSingleThreadExecutor(
            Thread.ofPlatform().name("virtual-time").daemon().factory());

    Thread unstarted(Runnable body) {
        try {
            Thread.Builder builder = BUILDER_ON_EXECUTOR == null
                    ? Thread.ofVirtual()
                    : (Thread.Builder) BUILDER_ON_EXECUTOR.newInstance(executor);
            return builder.name("simulated").unstarted(body);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("this JDK refuses a scheduler for virtual threads", e);
        }
    }

    /** Call it once no thread will be started or unparked again. */
    @Override
    public void close() {
        executor.shutdown();
    }

    private static @Nullable Constructor<?> findBuilder() {
        try {
            Constructor<?> constructor = Thread.ofVirtual().getClass().getDeclaredConstructor(Executor.class);
            constructor.setAccessible(true);
            return constructor;
        } catch (NoSuchMethodException | InaccessibleObjectException _) {
            return null;
        }
    }
}
