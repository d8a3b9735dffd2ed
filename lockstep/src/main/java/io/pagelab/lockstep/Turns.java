package io.pagelab.lockstep;

import io.pagelab.lockstep.Messages.Reading;
import io.pagelab.lockstep.Messages.Signal;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.profile.InternalProfiler;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.runner.IterationType;

/**
 * Holds a fork before each iteration until the gate gives it the turn. An iteration is reported only when the fork is
 * ready for the next, so JMH's bookkeeping is over before the other side starts. Only JMH's main thread calls it.
 */
public final class Turns implements InternalProfiler {
    private final AllocationMeter allocation = new AllocationMeter();
    private final OtherThreads otherThreads = new OtherThreads();
    private @Nullable Mailbox gate;
    private Serializable report = Signal.FORK_READY;
    private int measuredIterations;

    /** JMH calls this in the host too, so the link is opened on first use. */
    public Turns() {}

    @Override
    public String getDescription() {
        return "Takes turns with another fork";
    }

    @Override
    public void beforeIteration(BenchmarkParams benchmark, IterationParams iteration) {
        reportAndWait();
        allocation.start();
    }

    @Override
    @SuppressWarnings("rawtypes") // JMH's signature.
    public Collection<? extends Result> afterIteration(
            BenchmarkParams benchmark, IterationParams iteration, IterationResult result) {
        long allocatedBytes = allocation.stop();
        if (result.getRawPrimaryResults().size() < benchmark.getThreads()) {
            // A thread threw, which JMH is about to report.
            return List.of();
        }
        boolean measured = iteration.getType() == IterationType.MEASUREMENT;
        boolean last = measured && ++measuredIterations == iteration.getCount();
        Result<?> primary = result.getPrimaryResult();
        report = new Reading(
                measured,
                last,
                primary.getScore(),
                primary.getScoreUnit(),
                result.getMetadata().getAllOps(),
                allocatedBytes,
                compilerMillis(),
                otherThreads.wereIdle());
        if (last) {
            // A JVM's exit would disturb the other side's last iteration.
            reportAndWait();
        }
        return List.of();
    }

    private void reportAndWait() {
        try {
            if (gate == null) {
                gate = new Mailbox();
            }
            gate.exchange(report);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("interrupted while waiting for its turn", e);
        }
    }

    private static long compilerMillis() {
        CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
        return compiler != null && compiler.isCompilationTimeMonitoringSupported()
                ? compiler.getTotalCompilationTime()
                : 0;
    }
}
