package io.pagelab.latency;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.HistogramLogWriter;

/**
 * Writes a run as HdrHistogram's interval log. An operation belongs to the interval in which it was due. The untagged
 * histograms hold all operations, since that is what the tools read unless told a tag; each {@link Kind} has its own.
 */
public final class HistogramLog {
    private static final long SHORTEST_INTERVAL = Duration.ofMillis(100).toNanos();
    private static final int MOST_INTERVALS = 1000;

    private HistogramLog() {}

    public static byte[] of(LiveResult result) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (PrintStream out = new PrintStream(bytes, false, StandardCharsets.UTF_8)) {
            HistogramLogWriter log = new HistogramLogWriter(out);
            log.outputLogFormatVersion();
            log.outputComment("[pagelab latency 1: nanoseconds from when each operation was due]");
            log.outputStartTime(result.started().toEpochMilli());
            log.outputBaseTime(result.started().toEpochMilli());
            log.outputLegend();
            long length = result.scenario().lengthNanos();
            long interval = SHORTEST_INTERVAL * (length / SHORTEST_INTERVAL / MOST_INTERVALS + 1);
            int next = 0;
            for (long start = 0; start <= length; start += interval) {
                next = writeInterval(log, result.operations(), next, start, start + interval);
            }
        }
        return bytes.toByteArray();
    }

    /** Returns the first operation of the next interval. */
    private static int writeInterval(HistogramLogWriter log, Operations operations, int first, long start, long end) {
        Histogram all = Latencies.newHistogram();
        Map<Kind, Histogram> byKind = new EnumMap<>(Kind.class);
        int operation = first;
        for (; operation < operations.count() && operations.due(operation) < end; operation++) {
            all.recordValue(operations.latency(operation));
            byKind.computeIfAbsent(operations.kind(operation), _ -> Latencies.newHistogram())
                    .recordValue(operations.latency(operation));
        }
        log.outputIntervalHistogram(start / 1e9, end / 1e9, all);
        byKind.forEach((kind, histogram) -> {
            histogram.setTag(kind.label());
            log.outputIntervalHistogram(start / 1e9, end / 1e9, histogram);
        });
        return operation;
    }
}
