package io.pagelab.report.compare;

import io.pagelab.report.result.ResultFileException;
import io.pagelab.report.verdict.RowKey;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;

/** The rows of one side, at least one, and where they came from. */
record Run<T>(Path file, List<T> rows) {
    String name() {
        return file.toString();
    }

    static <T> ResultFileException nothingInCommon(Run<T> baseline, Run<T> candidate, Function<T, RowKey> key) {
        return new ResultFileException(
                candidate.name(),
                "",
                "no row in common with " + baseline.name() + "; it starts with "
                        + key.apply(candidate.rows().getFirst()).label() + ", and the baseline with "
                        + key.apply(baseline.rows().getFirst()).label());
    }
}
