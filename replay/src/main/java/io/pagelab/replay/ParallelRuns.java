package io.pagelab.replay;

import static java.util.Objects.requireNonNullElse;

import io.pagelab.replay.input.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Spreads runs over threads. A run that fails takes no other with it. */
final class ParallelRuns {
    private record Started(String trace, String policy, long frames, Future<ReplayResult> result) {}

    private ParallelRuns() {}

    /**
     * Empties the queue, so that what the runs of one trace share is garbage once they have finished.
     *
     * @throws BadInputException from the first run, in order, that finds its settings at fault
     */
    static ReplayOutcome replay(Queue<Run> runs, int threads, Progress progress) {
        double allAccesses =
                runs.stream().mapToDouble(run -> run.sequence().accesses()).sum();
        try (ExecutorService executor = Executors.newFixedThreadPool(threads)) {
            List<Started> started = new ArrayList<>();
            while (!runs.isEmpty()) {
                Run run = runs.remove();
                String activity = "replaying " + run.policy() + " with " + run.frames() + " frames";
                Future<ReplayResult> result = executor.submit(
                        () -> run.replay(accesses -> progress.replayed(activity, accesses / allAccesses)));
                started.add(new Started(run.trace(), run.policy(), run.frames(), result));
            }
            try {
                return collect(started);
            } finally {
                started.forEach(run -> run.result().cancel(true));
            }
        }
    }

    private static ReplayOutcome collect(List<Started> started) {
        List<ReplayResult> results = new ArrayList<>();
        List<ReplayFailure> failures = new ArrayList<>();
        for (Started run : started) {
            try {
                results.add(run.result().get());
            } catch (ExecutionException e) {
                Throwable cause = requireNonNullElse(e.getCause(), e);
                if (cause instanceof BadInputException bad) {
                    throw bad;
                }
                failures.add(ReplayFailure.of(run.trace(), run.policy(), run.frames(), cause));
            } catch (InterruptedException e) {
                // Closing the executor sees the flag and interrupts the runs.
                Thread.currentThread().interrupt();
                throw new CancellationException("the replay was interrupted");
            }
        }
        return new ReplayOutcome(results, failures);
    }
}
