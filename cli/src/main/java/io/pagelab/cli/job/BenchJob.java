package io.pagelab.cli.job;

import io.pagelab.bench.BenchFailure;
import io.pagelab.bench.BenchPlan;
import io.pagelab.bench.BenchResult;
import io.pagelab.report.result.Part;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.ObjDoubleConsumer;

/** Runs JMH benchmarks. */
public record BenchJob(BenchPlan plan) implements Job {
    @Override
    public Part part() {
        return Part.BENCHMARKS;
    }

    @Override
    public Duration estimate() {
        return plan.estimatedDuration();
    }

    @Override
    public Outcome run(Path scratch, ObjDoubleConsumer<String> progress) throws IOException, InterruptedException {
        BenchResult result = plan.run(scratch, progress);
        List<String> failures =
                result.failures().stream().map(BenchFailure::message).toList();
        return new Outcome(Map.of("results", result.rows()), false, failures, result.notes());
    }
}
