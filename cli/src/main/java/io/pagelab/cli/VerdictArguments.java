package io.pagelab.cli;

import io.pagelab.report.verdict.Comparison;
import io.pagelab.report.verdict.Thresholds;
import io.pagelab.report.verdict.Verdict;
import io.pagelab.report.verdict.format.VerdictFiles;
import io.pagelab.report.verdict.format.VerdictJson;
import io.pagelab.report.verdict.format.VerdictView;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** What decides a verdict, and what a verdict does to the exit code. */
final class VerdictArguments {
    static final String STRICT = "Exit with 3 if a row is inconclusive.";
    private static final double DEFAULT_THRESHOLD = 0.05;

    @Option(
            names = "--threshold",
            paramLabel = "PERCENT",
            converter = Share.class,
            description = "The slowdown that counts as a regression. Default: 5.")
    private @Nullable Double threshold;

    @Option(
            names = "--thresholds",
            paramLabel = "FILE",
            description = "Limits by benchmark, in lines such as: Parser.parse time=10%% allocation=64B")
    private @Nullable Path file;

    @Option(names = "--strict", description = STRICT)
    private boolean strict;

    /** Turns a percentage, with or without its sign, into a share. */
    static final class Share implements ITypeConverter<Double> {
        @Override
        public Double convert(String text) {
            if (!text.strip().matches("([0-9]{1,6}|[0-9]{0,6}\\.[0-9]{1,9}) ?%?")) {
                throw new TypeConversionException("'" + text + "' is not a percentage such as 5 or 2.5");
            }
            return Double.parseDouble(text.replace("%", "")) / 100;
        }
    }

    Thresholds thresholds() {
        return thresholds(DEFAULT_THRESHOLD);
    }

    Thresholds thresholds(double defaultShare) {
        double share = Objects.requireNonNullElse(threshold, defaultShare);
        return file == null ? Thresholds.of(share) : Thresholds.read(file, share);
    }

    Answer answer(Comparison comparison) {
        return answer(comparison, Map.of());
    }

    /** With the files that the comparison's profiles name. */
    Answer answer(Comparison comparison, Map<String, byte[]> profiles) {
        return answer(comparison, profiles, strict);
    }

    static Answer answer(Comparison comparison, Map<String, byte[]> profiles, boolean strict) {
        Map<String, byte[]> files = new LinkedHashMap<>(profiles);
        files.putAll(VerdictFiles.of(comparison, strict));
        return new Answer(
                VerdictView.document(comparison),
                VerdictJson.fieldsOf(comparison),
                files,
                exitCode(comparison.verdict(), comparison.failures(), strict));
    }

    int exitCode(Verdict verdict) {
        return exitCode(verdict, List.of(), strict);
    }

    private static int exitCode(Verdict verdict, List<String> failures, boolean strict) {
        if (verdict.fails()) {
            return ExitCode.FINDING;
        }
        if (!failures.isEmpty()) {
            return ExitCode.FAILED;
        }
        return strict && verdict == Verdict.INCONCLUSIVE ? ExitCode.INCONCLUSIVE : ExitCode.DONE;
    }
}
