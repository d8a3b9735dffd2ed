package io.pagelab.latency;

import io.pagelab.replay.load.RunFailedException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Runs tasks on a thread each, from one start. What they did happens before {@link #run} returns. */
final class Team {
    /** For every thread to wake and be spinning. */
    private static final Duration HEAD_START = Duration.ofMillis(2);

    /** Rare enough not to disturb the threads. */
    private static final Duration REPORT_INTERVAL = Duration.ofSeconds(1);

    interface Member {
        /** {@code start} is by {@link System#nanoTime}, and lies just ahead. It ends soon after an interrupt. */
        void work(long start);
    }

    private final List<Thread> threads = new ArrayList<>();
    private final CompletableFuture<Long> start = new CompletableFuture<>();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    private Team() {}

    /**
     * Returns the start. The first failure, or an interrupt of the caller, stops them all and is then thrown.
     *
     * @param prepare is called on each thread with its number, before the start is set
     * @param progress is told the nanoseconds since the start, now and then
     */
    static long run(List<? extends Member> members, IntConsumer prepare, LongConsumer progress) {
        Team team = new Team();
        CountDownLatch ready = new CountDownLatch(members.size());
        for (Member member : members) {
            int number = team.threads.size();
            team.threads.add(Thread.ofPlatform()
                    .name("driver")
                    .daemon()
                    .unstarted(() -> team.serve(member, () -> prepare.accept(number), ready)));
        }
        team.threads.forEach(Thread::start);
        team.lead(ready, progress);
        return switch (team.failure.get()) {
            case null -> team.start.join();
            case RuntimeException thrown -> throw thrown;
            case Throwable thrown -> throw (Error) thrown;
        };
    }

    private void serve(Member member, Runnable prepare, CountDownLatch ready) {
        try {
            try {
                prepare.run();
            } finally {
                ready.countDown();
            }
            member.work(start.join());
        } catch (RuntimeException | Error thrown) {
            fail(thrown);
        }
    }

    private void lead(CountDownLatch ready, LongConsumer progress) {
        boolean interrupted = false;
        try {
            ready.await();
        } catch (InterruptedException _) {
            interrupted = true;
            fail(new RunFailedException("stopped"));
        }
        start.complete(System.nanoTime() + HEAD_START.toNanos());
        for (Thread thread : threads) {
            while (thread.isAlive()) {
                try {
                    if (!thread.join(REPORT_INTERVAL)) {
                        progress.accept(System.nanoTime() - start.join());
                    }
                } catch (InterruptedException _) {
                    interrupted = true;
                    fail(new RunFailedException("stopped"));
                }
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private void fail(Throwable cause) {
        if (failure.compareAndSet(null, cause)) {
            threads.forEach(Thread::interrupt);
        }
    }
}
