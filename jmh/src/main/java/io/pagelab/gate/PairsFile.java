package io.pagelab.gate;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pagelab.gate.fork.Fork;
import io.pagelab.gate.fork.Manner;
import io.pagelab.gate.fork.Pair;
import io.pagelab.report.result.Json;
import io.pagelab.report.verdict.RowKey;
import java.util.List;
import java.util.Map;

/** The content of pairs.json: every finished pair, down to its iterations. */
record PairsFile(
        int formatVersion, String baseline, String candidate, boolean lockStep, long seed, List<RowEntry> rows) {
    private static final String NAME = "pairs.json";
    private static final int FORMAT_VERSION = 1;

    record RowEntry(String benchmark, String mode, int threads, Map<String, String> params, List<PairEntry> pairs) {}

    record PairEntry(double logRatio, double seconds, boolean pinned, ForkEntry baseline, ForkEntry candidate) {}

    record ForkEntry(double score, String unit, long compilerMillis, List<Double> iterations) {}

    static Map<String, byte[]> of(String baseline, String candidate, GateRequest.Forking forking, List<RowRun> rows) {
        PairsFile file = new PairsFile(
                FORMAT_VERSION,
                baseline,
                candidate,
                forking.manner() != Manner.ALTERNATE,
                forking.seed(),
                rows.stream().map(PairsFile::entryOf).toList());
        return Map.of(NAME, (Json.write(file) + "\n").getBytes(UTF_8));
    }

    private static RowEntry entryOf(RowRun row) {
        RowKey key = row.key();
        return new RowEntry(
                key.benchmark(),
                key.mode(),
                key.threads(),
                key.params(),
                row.pairs().stream().map(PairsFile::entryOf).toList());
    }

    private static PairEntry entryOf(Pair pair) {
        return new PairEntry(
                pair.logRatio(),
                pair.took().toMillis() / 1000.0,
                pair.baseline().pinned(),
                entryOf(pair.baseline()),
                entryOf(pair.candidate()));
    }

    private static ForkEntry entryOf(Fork fork) {
        return new ForkEntry(
                fork.score(),
                fork.unit(),
                fork.compiling().toMillis(),
                fork.iterations().stream().map(iteration -> iteration.score).toList());
    }
}
