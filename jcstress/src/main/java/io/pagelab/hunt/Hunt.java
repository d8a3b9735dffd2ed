package io.pagelab.hunt;

import io.pagelab.hunt.check.BadOption;
import io.pagelab.hunt.check.Method;
import java.io.IOException;
import java.nio.channels.ClosedByInterruptException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/** One run of a plan: it gives each check its turn and its time. For one thread. */
final class Hunt {
    private final long started = System.nanoTime();
    private final HuntRequest request;
    private final Fork fork;
    private final Duration estimate;
    private final ObjDoubleConsumer<String> progress;
    private final Map<String, CheckResult> results = new HashMap<>();
    private final List<BadOption> refusals = new ArrayList<>();
    private boolean stopped;

    Hunt(HuntRequest request, Fork fork, Duration estimate, ObjDoubleConsumer<String> progress) {
        this.request = request;
        this.fork = fork;
        this.estimate = estimate;
        this.progress = progress;
    }

    void run(List<Demand> demands) {
        try {
            for (int next = 0; next < demands.size(); next++) {
                runFirst(demands.subList(next, demands.size()));
            }
        } catch (InterruptedException _) {
            stopped = true;
        }
        stopped |= Thread.interrupted();
        if (!refusals.isEmpty() && refusals.size() == results.size()) {
            throw refusals.getFirst();
        }
    }

    CheckResult resultOf(String check) {
        CheckResult result = results.getOrDefault(check, CheckResult.notRun(check, CheckResult.NO_TIME));
        return stopped && result.reason().equals(CheckResult.NO_TIME)
                ? CheckResult.notRun(check, "the hunt was stopped")
                : result;
    }

    boolean wasStopped() {
        return stopped;
    }

    Duration elapsed() {
        return Duration.ofNanos(System.nanoTime() - started);
    }

    private void runFirst(List<Demand> demands) throws InterruptedException {
        Demand demand = demands.getFirst();
        Duration time = request.time();
        Duration end = null;
        if (time != null) {
            Duration left = time.minus(elapsed());
            if (!demand.pace().fits(left) && !results.isEmpty()) {
                return;
            }
            end = elapsed().plus(Demand.shareOfFirst(demands, left));
        }
        if (demand.method() == Method.STRESS) {
            race(demand, end);
        } else {
            takeTurns(demand, end);
        }
    }

    /** {@code end} counts from the start of the hunt. The first check runs however near it is. */
    private void takeTurns(Demand demand, @Nullable Duration end) throws InterruptedException {
        Pace pace = demand.pace();
        int waiting = demand.checks().size();
        for (String check : demand.checks()) {
            Duration left = end == null ? null : end.minus(elapsed());
            if (left != null && !pace.fits(left) && waiting < demand.checks().size()) {
                return;
            }
            Duration limit = left == null ? pace.usualLimit() : pace.limit(left, waiting);
            waiting--;
            attempt(List.of(check), () -> {
                report(check);
                results.put(check, fork.run(check, request.seed(), limit, request.options(), () -> report(check)));
            });
        }
    }

    private void race(Demand demand, @Nullable Duration end) throws InterruptedException {
        // A race that begins within the limit is finished.
        Duration limit =
                end == null ? null : end.minus(elapsed()).minus(demand.pace().usual());
        attempt(demand.checks(), () -> {
            report("starting JCStress");
            Races races = fork.races(demand.checks(), request.seed(), request.options());
            try {
                races.run(limit, next -> {
                    note(races);
                    report(next);
                });
            } finally {
                note(races);
            }
        });
    }

    private interface Work {
        void run() throws IOException, InterruptedException;
    }

    /** What keeps some checks from starting must not cost the findings of the others. */
    private void attempt(List<String> checks, Work work) throws InterruptedException {
        try {
            work.run();
        } catch (BadOption refusal) {
            for (String check : checks) {
                refusals.add(refusal);
                results.put(check, CheckResult.notRun(check, "it refuses the options"));
            }
        } catch (IOException e) {
            if (e instanceof ClosedByInterruptException || Thread.interrupted()) {
                throw new InterruptedException();
            }
            for (String check : checks) {
                if (resultOf(check).findings().isEmpty()) {
                    results.put(check, CheckResult.error(check, Duration.ZERO, "it met " + e));
                }
            }
        }
    }

    private void note(Races races) {
        races.soFar().forEach(result -> results.put(result.name(), result));
    }

    private void report(String running) {
        long found = results.values().stream()
                .mapToLong(result -> result.findings().size())
                .sum();
        Duration done = estimate.equals(request.time())
                ? elapsed()
                : results.values().stream()
                        .filter(result -> result.status() != Status.NOT_RUN)
                        .map(result -> Pace.of(result.method()).usual())
                        .reduce(Duration.ZERO, Duration::plus);
        progress.accept(
                running + (found == 0 ? "" : ", " + found + " found so far"),
                Math.min(1, (double) done.toNanos() / estimate.toNanos()));
    }
}
