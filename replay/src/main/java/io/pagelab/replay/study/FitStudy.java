package io.pagelab.replay.study;

import static io.pagelab.replay.study.FitWorkload.FRAMES;
import static io.pagelab.replay.study.Words.listed;
import static io.pagelab.replay.study.Words.text;

import io.pagelab.Region;
import io.pagelab.config.PoolKeys;
import io.pagelab.fit.Fit;
import io.pagelab.fit.Runs;
import io.pagelab.memory.ConfinedMemory;
import io.pagelab.memory.Memory;
import io.pagelab.replay.study.Figure.Axis;
import io.pagelab.replay.study.Figure.Series;
import io.pagelab.replay.study.Figure.Style;
import io.pagelab.replay.study.StudyResult.Conclusion;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** Gives the same requests for runs of frames to each heuristic, and counts those that find no hole. */
final class FitStudy implements Study {
    private static final int REQUESTS = 10_000;

    record Row(String workload, String fit, long requests, long misfits, double misfitPercent) {}

    private record Lease(int until, int since, Runnable end) {}

    @Override
    public String name() {
        return "fit";
    }

    @Override
    public String question() {
        return "Which of first, next, best and worst fit finds a run of frames most often, and when?";
    }

    @Override
    public Set<Setting> settings() {
        return Set.of();
    }

    @Override
    public StudyResult run(StudyRequest request) {
        long seed = request.options().seed();
        List<FitWorkload> workloads = List.of(FitWorkload.values());
        List<Row> rows = new ArrayList<>();
        List<Conclusion> findings = new ArrayList<>();
        for (FitWorkload workload : workloads) {
            request.progress().accept(workload.label(), (double) findings.size() / workloads.size());
            List<Row> own = Stream.of(Fit.values())
                    .map(fit -> measure(workload, fit, seed))
                    .toList();
            rows.addAll(own);
            findings.add(conclude(workload, own));
        }
        String method = text(
                "Gave %,d requests of each workload to each heuristic, in %,d frames. A misfit is a request that found no hole:"
                        + " the pool's allocator of runs refuses it, and a whole pool moves or evicts pages for it.",
                REQUESTS, FRAMES);
        return new StudyResult(method, rows, rows, List.of(figure(workloads, rows)), findings);
    }

    private static Row measure(FitWorkload workload, Fit fit, long seed) {
        long misfits = workload == FitWorkload.FOLIOS ? inPool(workload, fit, seed) : inRuns(workload, fit, seed);
        return new Row(workload.label(), label(fit), REQUESTS, misfits, Words.percent(misfits, REQUESTS));
    }

    private static long inRuns(FitWorkload workload, Fit fit, long seed) {
        try (Memory memory = new ConfinedMemory()) {
            var runs = new Runs(memory, FRAMES);
            runs.add(0, FRAMES);
            workload.reserved().forEach(frame -> runs.tryRemove(frame, 1));
            long[] misfits = {0};
            play(workload, seed, length -> {
                int start = runs.find(fit, length, false);
                if (start != Runs.NONE && runs.tryRemove(start, length)) {
                    return () -> runs.add(start, length);
                }
                misfits[0]++;
                return () -> {};
            });
            runs.checkInvariants();
            return misfits[0];
        }
    }

    private static long inPool(FitWorkload workload, Fit fit, long seed) {
        try (var pool = new SteppedPool(builder -> builder.frames(FRAMES).set(PoolKeys.FOLIO_FIT.name(), label(fit)))) {
            play(workload, seed, length -> {
                Region region = pool.mapFolios(length, length);
                pool.access(region, 0, false);
                return region::close;
            });
            return pool.statistics().directReclaims();
        }
    }

    /** {@code allocate} takes a length, and returns what frees it again. */
    private static void play(FitWorkload workload, long seed, IntFunction<Runnable> allocate) {
        var random = new SplittableRandom(seed);
        var leases = new PriorityQueue<>(Comparator.comparingInt(Lease::until).thenComparingInt(Lease::since));
        for (int time = 0; time < REQUESTS; time++) {
            while (!leases.isEmpty() && leases.element().until() <= time) {
                leases.remove().end().run();
            }
            FitWorkload.Request request = workload.request(time, random);
            leases.add(new Lease(time + request.life(), time, allocate.apply(request.length())));
        }
    }

    private static Conclusion conclude(FitWorkload workload, List<Row> rows) {
        List<Row> ranked =
                rows.stream().sorted(Comparator.comparingLong(Row::misfits)).toList();
        Row winner = ranked.getFirst();
        boolean alone = winner.misfits() < ranked.get(1).misfits();
        return new Conclusion(
                workload.label(),
                alone,
                text(
                        "With %s, %s. The misfits are %s.",
                        workload.description,
                        alone ? winner.fit() + " fit wins" : "no heuristic wins alone",
                        listed(ranked, row -> text("%,d for %s", row.misfits(), row.fit()))));
    }

    private static Figure figure(List<FitWorkload> workloads, List<Row> rows) {
        List<Series> bars = Stream.of(Fit.values())
                .map(FitStudy::label)
                .map(fit -> Series.inOrder(
                        fit,
                        Style.BARS,
                        rows.stream().filter(row -> row.fit().equals(fit)).toList(),
                        Row::misfitPercent))
                .toList();
        return new Figure(
                "Requests that found no hole",
                "The lowest bar of a workload wins it.",
                Axis.named(
                        "workload", workloads.stream().map(FitWorkload::label).toList()),
                Axis.linear("% of requests"),
                bars);
    }

    private static String label(Fit fit) {
        return fit.name().toLowerCase(Locale.ROOT);
    }
}
