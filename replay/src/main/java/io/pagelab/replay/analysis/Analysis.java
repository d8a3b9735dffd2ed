package io.pagelab.replay.analysis;

import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.workload.PageSequence;
import io.pagelab.replay.workload.RecencyStack;
import io.pagelab.replay.workload.Workload;
import java.util.OptionalLong;
import java.util.concurrent.CancellationException;
import java.util.function.DoubleConsumer;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * All that one pass over a workload tells. The heap that it takes follows the distinct pages, not the accesses.
 *
 * @param fit null if no page is used twice
 */
public record Analysis(
        String trace,
        FaultCurve curve,
        WorkingSet workingSet,
        @Nullable LogNormalFit fit) {
    private static final double READING_SHARE = 0.4;
    private static final int WINDOWS_PER_TRACE = 100;
    private static final int SHORTEST_DEFAULT_WINDOW = 10;

    /**
     * Reads the workload once, so it may be a pipe.
     *
     * @param window of the working set, in accesses; by default a hundredth of the trace, and at least 10
     * @throws BadInputException if the trace is malformed or the window is not positive
     */
    public static Analysis of(Workload workload, OptionalLong window, ObjDoubleConsumer<String> progress) {
        if (window.orElse(1) < 1) {
            throw new BadInputException("the window must be at least 1 access, not " + window.getAsLong());
        }
        String name = workload.name();
        try (PageSequence sequence = workload.load(done -> progress.accept("reading " + name, READING_SHARE * done))) {
            return measure(
                    name,
                    sequence,
                    window.orElse(Math.max(SHORTEST_DEFAULT_WINDOW, sequence.accesses() / WINDOWS_PER_TRACE)),
                    done -> progress.accept("measuring distances", READING_SHARE + (1 - READING_SHARE) * done));
        }
    }

    private static Analysis measure(String name, PageSequence sequence, long window, DoubleConsumer progress) {
        RecencyStack stack = new RecencyStack(sequence.distinctPages());
        WorkingSetMeter workingSet = new WorkingSetMeter(sequence, window);
        long[] reusesByDistance = new long[sequence.distinctPages()];
        long writes = 0;
        for (int index = 0; index < sequence.batchCount(); index++) {
            if (Thread.currentThread().isInterrupted()) {
                throw new CancellationException("the analysis was interrupted");
            }
            for (int access : sequence.batch(index)) {
                int page = PageSequence.page(access);
                int distance = stack.touch(page);
                if (distance != RecencyStack.ABSENT) {
                    reusesByDistance[distance]++;
                }
                workingSet.touch(page);
                writes += PageSequence.isWrite(access) ? 1 : 0;
            }
            progress.accept((index + 1.0) / sequence.batchCount());
        }
        FaultCurve curve = new FaultCurve(reusesByDistance);
        LogNormalFit fit = curve.reuses() == 0 ? null : new LogNormalFitter(curve).fit(writes);
        return new Analysis(name, curve, workingSet.finish(), fit);
    }

    public Distances distances() {
        return Distances.of(curve);
    }
}
