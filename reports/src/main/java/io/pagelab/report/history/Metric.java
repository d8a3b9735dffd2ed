package io.pagelab.report.history;

import io.pagelab.report.compare.Lineage;
import io.pagelab.report.jmh.JmhRow;
import io.pagelab.report.verdict.Allocation;
import io.pagelab.report.verdict.Thresholds;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;

/** What is followed in a row. Trends are fitted to its height: a logarithm, in which higher is worse. */
enum Metric {
    TIME {
        @Override
        double height(JmhRow row) {
            return Math.log(row.secondsPerOp());
        }

        @Override
        double value(double height, Lineage lineage) {
            return lineage.newest().unit().score(Math.exp(height));
        }

        @Override
        String unit(Lineage lineage) {
            return lineage.newest().unit().name();
        }

        // A score printed with few digits jumps by a whole digit when it barely moves.
        @Override
        double leastNoise(Lineage lineage) {
            return Math.max(
                    EXACT,
                    lineage.rows().values().stream()
                            .mapToDouble(row -> row.summary().rounding())
                            .filter(Double::isFinite)
                            .min()
                            .orElse(0));
        }

        @Override
        DoubleUnaryOperator threshold(Lineage lineage, Thresholds thresholds) {
            double rise = Math.log1p(thresholds.time(lineage.key()));
            return _ -> rise;
        }
    },

    ALLOCATION {
        @Override
        double height(JmhRow row) {
            List<Double> bytes = row.bytesPerOp().stream().sorted().toList();
            return bytes.isEmpty() ? Double.NaN : Math.log1p(bytes.get(bytes.size() / 2));
        }

        @Override
        double value(double height, Lineage lineage) {
            return Math.max(0, Math.expm1(height));
        }

        @Override
        String unit(Lineage lineage) {
            return "B/op";
        }

        @Override
        double leastNoise(Lineage lineage) {
            return EXACT;
        }

        // The tolerance of a comparison of two runs.
        @Override
        DoubleUnaryOperator threshold(Lineage lineage, Thresholds thresholds) {
            Allocation.Limit limit = thresholds.allocation(lineage.key());
            double operations = lineage.rows().values().stream()
                    .mapToDouble(JmhRow::operationsPerIteration)
                    .filter(count -> count > 0)
                    .min()
                    .orElse(1);
            return height -> {
                List<Double> bytes = List.of(Math.expm1(height));
                return Math.log1p(
                        Allocation.judge(bytes, bytes, operations, limit).tolerance() / Math.exp(height));
            };
        }
    };

    /** The noise assumed of figures that show none. */
    private static final double EXACT = 1e-4;

    /** Not finite where the row has no usable figure. */
    abstract double height(JmhRow row);

    /** In the unit of the newest result. */
    abstract double value(double height, Lineage lineage);

    abstract String unit(Lineage lineage);

    abstract double leastNoise(Lineage lineage);

    /** The least rise that matters, for each height that it starts from. */
    abstract DoubleUnaryOperator threshold(Lineage lineage, Thresholds thresholds);

    String word() {
        return name().toLowerCase(Locale.ROOT);
    }
}
