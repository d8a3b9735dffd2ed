package io.pagelab.replay.work;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.ObjDoubleConsumer;

/** Spreads tasks over threads of this process. */
record LocalThreads(int slots) implements Workers {
    @Override
    public <I, R extends Serializable> List<Done<R>> run(
            List<? extends Task<I, R>> tasks, ObjDoubleConsumer<String> progress) {
        long sources = tasks.stream().map(task -> task.source().id()).distinct().count();
        // Reading is taken to be as slow as a task, and holds up the threads that wait for it.
        double readingWeight = Math.min(slots, (double) tasks.size() / sources);
        var tally = new Tally(progress, tasks.size() + sources * readingWeight);
        var shelf = new Shelf("this machine");
        // With all claims made first, an input is read once, and dropped after its last task.
        List<Shelf.Claim<I>> claims =
                tasks.stream().map(task -> shelf.claim(task.source())).toList();
        try (ExecutorService executor = Executors.newFixedThreadPool(slots)) {
            List<Future<Done<R>>> started = new ArrayList<>();
            for (Task<I, R> task : tasks) {
                Shelf.Claim<I> claim = claims.get(started.size());
                started.add(executor.submit(() -> {
                    try (claim) {
                        return claim.run(task, tally.part(readingWeight), tally.part(1));
                    }
                }));
            }
            return started.stream().map(LocalThreads::await).toList();
        } finally {
            claims.forEach(Shelf.Claim::close);
        }
    }

    private static <R> Done<R> await(Future<Done<R>> task) {
        try {
            if (Thread.interrupted()) {
                throw new InterruptedException();
            }
            return task.get();
        } catch (ExecutionException e) {
            throw new IllegalStateException(e.getCause());
        } catch (InterruptedException _) {
            // Closing the executor sees the flag and interrupts the tasks.
            Thread.currentThread().interrupt();
            throw new CancellationException("stopped");
        }
    }
}
