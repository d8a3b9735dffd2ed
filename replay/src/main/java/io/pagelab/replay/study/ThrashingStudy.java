package io.pagelab.replay.study;

import static io.pagelab.replay.study.Words.text;

import io.pagelab.PagePool;
import io.pagelab.PoolStatistics;
import io.pagelab.Thrashing;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.study.Figure.Axis;
import io.pagelab.replay.study.Figure.Mark;
import io.pagelab.replay.study.Figure.Series;
import io.pagelab.replay.study.StudyResult.Conclusion;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Admits regions until their working sets outgrow the pool, and lets it either thrash or kill. */
final class ThrashingStudy implements Study {
    private static final String WORKLOAD = "uniform:pages=400,accesses=100000";
    private static final Duration MIN_TTL = Duration.ofSeconds(1);
    private static final Duration INTERVAL = Duration.ofMillis(500);
    private static final int INTERVALS_PER_REGION = 8;

    /** One interval, which ends at {@code second}. */
    record Row(
            String policy,
            long minTtlMillis,
            double second,
            int regions,
            long accessesPerSecond,
            double refaultsPerEviction,
            double stalledPercent,
            boolean severe,
            long regionsKilled,
            long refused) {
        String run() {
            return minTtlMillis == 0 ? policy : policy + " with min-ttl";
        }
    }

    /** One run. */
    record Summary(
            String policy,
            long minTtlMillis,
            long accessesPerSecond,
            double stalledPercent,
            double severeSeconds,
            long regionsKilled,
            long refused) {
        static Summary of(List<Row> run) {
            return new Summary(
                    run.getFirst().policy(),
                    run.getFirst().minTtlMillis(),
                    Math.round(mean(run, Row::accessesPerSecond)),
                    mean(run, Row::stalledPercent),
                    seconds(run.stream().filter(Row::severe).count()),
                    run.stream().mapToLong(Row::regionsKilled).sum(),
                    run.stream().mapToLong(Row::refused).sum());
        }

        private static double mean(List<Row> run, ToDoubleFunction<Row> figure) {
            return run.stream().mapToDouble(figure).average().orElseThrow();
        }
    }

    @Override
    public String name() {
        return "thrashing";
    }

    @Override
    public String question() {
        return "When working sets outgrow memory, what does min-ttl save, and at what price?";
    }

    @Override
    public Set<Setting> settings() {
        return Set.of(Setting.TRACE, Setting.POLICY, Setting.FRAMES);
    }

    @Override
    public StudyResult run(StudyRequest request) {
        List<String> policies = request.policiesOr(List.of("clock", "mglru"));
        for (String policy : policies) {
            if (!PagePool.policies().contains(policy)) {
                throw new BadInputException(policy + " is only a reference model, and this study needs a real pool");
            }
        }
        Script script = Script.of(request, WORKLOAD);
        int frames = script.size(request, "250%");
        List<Row> rows = new ArrayList<>();
        List<Summary> summary = new ArrayList<>();
        List<Conclusion> findings = new ArrayList<>();
        for (String policy : policies) {
            request.progress().accept(policy, (double) findings.size() / policies.size());
            List<Row> without = measure(script, policy, frames, Duration.ZERO);
            List<Row> with = measure(script, policy, frames, MIN_TTL);
            rows.addAll(without);
            rows.addAll(with);
            summary.addAll(List.of(Summary.of(without), Summary.of(with)));
            findings.add(conclude(Summary.of(without), Summary.of(with)));
        }
        String method = text(
                "Every %.0f s one more of %d regions began to play %s, in a pool of %,d frames under kswapd, with no min-ttl and with %,d ms."
                        + " Time is virtual: an access takes %d us, and a read from swap %d us.",
                seconds(INTERVALS_PER_REGION),
                Tenants.MOST,
                script.describe(),
                frames,
                MIN_TTL.toMillis(),
                Tenants.ACCESS_MICROS,
                Tenants.SWAP_IN_MICROS);
        return new StudyResult(method, rows, summary, figures(rows), findings);
    }

    private static List<Row> measure(Script script, String policy, int frames, Duration minTtl) {
        List<Row> rows = new ArrayList<>();
        try (Tenants tenants = new Tenants(script, policy, frames, minTtl)) {
            for (int interval = 0; interval < Tenants.MOST * INTERVALS_PER_REGION; interval++) {
                if (interval % INTERVALS_PER_REGION == 0) {
                    tenants.admit();
                }
                rows.add(measureUntil(interval + 1, tenants, policy, minTtl));
            }
        } catch (RuntimeException failure) {
            throw new StudyFailedException(policy, failure);
        }
        return rows;
    }

    private static Row measureUntil(int intervals, Tenants tenants, String policy, Duration minTtl) {
        PoolStatistics before = tenants.statistics();
        long served = tenants.served();
        long refused = tenants.refused();
        tenants.runUntil(INTERVAL.multipliedBy(intervals));
        PoolStatistics after = tenants.statistics();
        Thrashing thrashing = after.thrashingSince(before);
        return new Row(
                policy,
                minTtl.toMillis(),
                seconds(intervals),
                tenants.living(),
                Math.round((tenants.served() - served) / seconds(1)),
                thrashing.refaultsPerEviction(),
                100 * thrashing.stalledShare(),
                thrashing.isSevere(),
                after.regionsKilled() - before.regionsKilled(),
                tenants.refused() - refused);
    }

    static Conclusion conclude(Summary without, Summary with) {
        String price = text(
                "closed %d of the %d regions%s",
                with.regionsKilled(),
                Tenants.MOST,
                with.refused() == 0 ? "" : text(", and refused %,d of the accesses", with.refused()));
        if (without.severeSeconds() == 0) {
            return new Conclusion(
                    without.policy(),
                    false,
                    "The pool never thrashed severely, so min-ttl had nothing to cure. It " + price + ".");
        }
        return new Conclusion(
                without.policy(),
                true,
                text(
                        "The pool thrashed severely for %.1f s without min-ttl, and for %.1f s with it. With it the pool served %s accesses; it %s.",
                        without.severeSeconds(),
                        with.severeSeconds(),
                        Words.compared(with.accessesPerSecond(), without.accessesPerSecond()),
                        price));
    }

    private static List<Figure> figures(List<Row> rows) {
        return List.of(
                figure(
                        "Work done",
                        "By all living regions together.",
                        "accesses a second",
                        rows,
                        Row::accessesPerSecond),
                figure(
                        "Time stalled",
                        "Waiting for a frame or for a page from swap.",
                        "% of the time",
                        rows,
                        Row::stalledPercent),
                figure("Regions alive", "The price of min-ttl.", "regions", rows, Row::regions));
    }

    private static Figure figure(String title, String caption, String unit, List<Row> rows, ToDoubleFunction<Row> y) {
        List<Mark> arrivals = IntStream.range(0, Tenants.MOST)
                .mapToObj(earlier ->
                        new Mark(seconds((long) earlier * INTERVALS_PER_REGION), "region " + (earlier + 1) + " starts"))
                .toList();
        return new Figure(
                title,
                caption,
                Axis.linear("virtual seconds"),
                Axis.linear(unit),
                Series.lines(rows, Row::run, Row::second, y),
                arrivals);
    }

    private static double seconds(long intervals) {
        return intervals * INTERVAL.toMillis() / 1e3;
    }
}
