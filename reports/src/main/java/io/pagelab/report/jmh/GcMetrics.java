package io.pagelab.report.jmh;

import java.util.List;
import java.util.regex.Pattern;

/** Collects what {@code -prof gc} says about one row. For one thread. */
final class GcMetrics {
    /** Before JMH 1.37 a middle dot leads the name, and a console may have turned it into anything. */
    private static final Pattern WANTED = Pattern.compile("[^.:]{0,8}gc\\.alloc\\.rate(\\.norm)?");

    private List<Double> samples = List.of();
    private boolean nothingAllocated;

    static boolean isWanted(String metric) {
        return WANTED.matcher(metric).matches();
    }

    void add(String metric, double score, double error, List<List<Double>> forks) {
        if (!metric.endsWith(".norm")) {
            nothingAllocated = score == 0;
        } else if (forks.size() > 1) {
            samples = forks.stream()
                    .map(fork -> fork.stream().sorted().toList().get((fork.size() - 1) / 2))
                    .toList();
        } else if (forks.size() == 1) {
            samples = forks.getFirst();
        } else if (Double.isFinite(score)) {
            // JMH's interval is at 99.9 %, so half of it is as far as samples usually stray.
            samples = List.of(score - error / 2, score, score + error / 2);
        }
    }

    /** The profiler leaves the figure per operation out when the rate is zero. */
    List<Double> bytesPerOp() {
        return samples.isEmpty() && nothingAllocated ? List.of(0.0) : samples;
    }
}
