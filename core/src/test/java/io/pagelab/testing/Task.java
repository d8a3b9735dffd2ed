package io.pagelab.testing;

import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/** Work on a thread of its own, whose result or failure a test can ask for. */
public final class Task<T> {
    private final FutureTask<T> result;
    public final Thread thread;

    private Task(Thread.Builder builder, Callable<T> work) {
        result = new FutureTask<>(work);
        thread = builder.start(result);
    }

    public static <T> Task<T> call(Callable<T> work) {
        return new Task<>(Thread.ofPlatform().daemon(), work);
    }

    public static Task<Void> run(Runnable work) {
        return run(Thread.ofPlatform().daemon(), work);
    }

    public static Task<Void> run(Thread.Builder builder, Runnable work) {
        return new Task<>(builder, () -> {
            work.run();
            return null;
        });
    }

    /** Returns once the thread is asleep in the pool, and fails if it finishes instead. */
    public Task<T> awaitBlocked() {
        while (thread.getState() != Thread.State.TIMED_WAITING && thread.getState() != Thread.State.WAITING) {
            if (result.isDone()) {
                throw new AssertionError("expected a wait, but got " + get());
            }
            Thread.yield();
        }
        return this;
    }

    /** Throws what the work threw. */
    public T get() {
        try {
            thread.join();
            return result.get();
        } catch (ExecutionException failure) {
            if (failure.getCause() instanceof RuntimeException cause) {
                throw cause;
            }
            throw new AssertionError(failure.getCause());
        } catch (InterruptedException interrupted) {
            throw new AssertionError(interrupted);
        }
    }
}
