package io.pagelab.bench.performance;

import static io.pagelab.bench.cache.CacheSettings.ALL_RESIDENT;
import static io.pagelab.bench.performance.Work.Side.PAGELAB;

import io.pagelab.bench.fork.Timing;
import io.pagelab.bench.performance.Chapter.Exhibit;
import io.pagelab.bench.performance.Matches.Entrant;
import io.pagelab.bench.performance.Matches.Row;
import io.pagelab.bench.performance.Work.Source;
import io.pagelab.report.view.Numbers;
import io.pagelab.report.view.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The cost of single steps. */
record Micro(Source source, Timing timing) implements Chapter {
    private static final double NANOS_PER_MICRO = 1e3;

    /** @param contended whether two threads share anything in it */
    private record Step(String benchmark, String operation, boolean contended) {}

    private static final List<Step> STEPS = List.of(
            new Step("tlbHit", "A read whose leaf is in the TLB", false),
            new Step("tlbMiss", "A read that misses the TLB and refills it", false),
            new Step("tableWalk", "The walk from the root to a leaf, by itself", false),
            new Step("pinUnpin", "A pin for reading, and its release", false),
            new Step("freeBatch1", "A frame allocated and freed, in batches of 1", true),
            new Step("freeBatch8", "The same, in batches of 8", true),
            new Step("freeBatch64", "The same, in batches of 64", true),
            new Step("clockSweep", "A visit of the clock's hand, where half of the pages were used", false),
            new Step("agingFiltered", "A leaf in MGLRU's aging, where one in 32 is in use", false),
            new Step("agingUnfiltered", "The same without the Bloom filter", false));

    @Override
    public void measureRound(Matches matches) throws IOException, InterruptedException {
        matches.playAll(
                timing,
                STEPS.stream()
                        .map(step -> new Entrant(work(step), PAGELAB, step.contended() ? Matches.THREADS : List.of(1)))
                        .toList());
    }

    @Override
    public List<Exhibit> exhibits(Matches matches) {
        List<List<String>> rows = new ArrayList<>();
        for (Step step : STEPS) {
            for (int threads : step.contended() ? Matches.THREADS : List.of(1)) {
                Map<Integer, Double> speeds = matches.speeds(new Row(work(step), PAGELAB, threads));
                Map<Integer, Double> threadNanos = new HashMap<>(speeds);
                threadNanos.replaceAll((_, _) -> threads * NANOS_PER_MICRO);
                Ratio nanos = Ratio.of(threadNanos, speeds);
                rows.add(List.of(
                        step.benchmark(),
                        step.operation(),
                        Numbers.whole(threads),
                        nanos == null ? Numbers.NONE : Numbers.fixed(nanos.value(), 2),
                        nanos == null ? "a fork failed" : nanos.interval()));
            }
        }
        return List.of(new Exhibit(
                "Microbenchmarks",
                "Nanoseconds of one thread for one operation, on the shipped classes. The processor's caches hold all"
                        + " the data, so what a read costs under Zipf beyond tlbHit is mostly their misses.",
                new Table(List.of("Benchmark", "One operation", "Threads", "Nanoseconds", "95 % interval"), 2, rows)));
    }

    private Work work(Step step) {
        return new Work(step.benchmark(), ALL_RESIDENT, source);
    }
}
