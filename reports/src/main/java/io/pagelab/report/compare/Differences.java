package io.pagelab.report.compare;

import io.pagelab.report.compare.JmhComparison.Pair;
import io.pagelab.report.jmh.JmhRow.Setup;
import io.pagelab.report.result.Field;
import io.pagelab.report.result.Json;
import io.pagelab.report.result.Part;
import io.pagelab.report.result.ResultFileException;
import io.pagelab.report.result.RunRecord;
import io.pagelab.report.result.TextFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Warns where two runs differ in more than the code. */
final class Differences {
    /** Build tools and IDEs name a folder or a port of their own in every run. */
    private static final Pattern INCIDENTAL_FLAG = Pattern.compile("-Djava\\.io\\.tmpdir=.*|-javaagent:.*idea_rt.*");

    private Differences() {}

    /** One warning for each part of the setup, from the first row that differs in it. */
    static List<String> ofSetups(List<Pair> pairs) {
        return Stream.of(Setup.values())
                .flatMap(part -> pairs.stream()
                        .flatMap(pair -> difference(part, pair).stream())
                        .limit(1))
                .toList();
    }

    /** JMH records nothing of the hardware, but pagelab does, beside its own jmh.json. */
    static List<String> ofMachines(Path baseline, Path candidate) {
        try {
            Optional<String> before = machineBeside(baseline);
            Optional<String> after = machineBeside(candidate);
            return before.isEmpty() || after.isEmpty() || before.equals(after)
                    ? List.of()
                    : List.of(warning("machine", before.get(), after.get()));
        } catch (ResultFileException e) {
            return List.of("The machines were not compared: " + e.getMessage() + ".");
        }
    }

    private static Optional<String> difference(Setup part, Pair pair) {
        String before = pair.baseline().setup().get(part);
        String after = pair.candidate().setup().get(part);
        if (before == null || after == null) {
            return Optional.empty();
        }
        if (part == Setup.JVM_FLAGS) {
            String dropped = flagsOnlyIn(before, after);
            after = flagsOnlyIn(after, before);
            before = dropped;
        }
        return before.equals(after) ? Optional.empty() : Optional.of(warning(part.title(), before, after));
    }

    private static String flagsOnlyIn(String these, String others) {
        List<String> flags = new ArrayList<>(flagsIn(these));
        flags.removeAll(flagsIn(others));
        return flags.isEmpty() ? "no such flag" : String.join(" ", flags);
    }

    private static List<String> flagsIn(String line) {
        return Stream.of(line.split(" (?=-)"))
                .filter(flag ->
                        !flag.isEmpty() && !INCIDENTAL_FLAG.matcher(flag).matches())
                .toList();
    }

    private static Optional<String> machineBeside(Path results) {
        Path run = results.resolveSibling(RunRecord.FILE_NAME);
        if (!results.endsWith(Part.BENCHMARKS.fileName()) || !Files.isRegularFile(run)) {
            return Optional.empty();
        }
        Field machine = Json.parse(TextFile.read(run)).get("machine");
        return Optional.of(
                machine.get("cpu").text() + ", " + machine.get("cores").count() + " cores, "
                        + Math.round(machine.get("memoryBytes").number() / (1 << 30)) + " GiB, "
                        + machine.get("os").text());
    }

    private static String warning(String topic, String before, String after) {
        return "The runs differ in " + topic + ": the baseline has " + before + "; the candidate has " + after + ".";
    }
}
