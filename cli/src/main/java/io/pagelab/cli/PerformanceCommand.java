package io.pagelab.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pagelab.bench.performance.Performance;
import io.pagelab.cli.progress.Progress;
import io.pagelab.report.result.Json;
import io.pagelab.report.view.Document;
import io.pagelab.report.view.Finding;
import io.pagelab.report.view.Section;
import io.pagelab.report.view.Table;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "performance",
        description = "Measure the pool against its targets and its peers, and rewrite the performance page.",
        footer = "  pagelab performance --trace my.trace.gz --page docs/performance.md")
final class PerformanceCommand extends DocumentCommand {
    private static final int FORMAT_VERSION = 1;

    @Parameters(
            paramLabel = "SECTION",
            split = ",",
            hideParamSyntax = true,
            completionCandidates = Choices.PerformanceSections.class,
            description = "Any of ${COMPLETION-CANDIDATES}. Default: all.")
    private List<String> sections = new ArrayList<>();

    @Option(names = "--trace", paramLabel = "FILE", description = "A trace or a generator, measured beside Zipf.")
    private @Nullable String trace;

    @Option(
            names = "--page",
            paramLabel = "FILE",
            description = "The Markdown page to rewrite after every round. Its other sections stay.")
    private @Nullable Path page;

    @Option(
            names = "--minutes",
            paramLabel = "N",
            description = "For the whole page; a section has its share. Default: ${DEFAULT-VALUE}.")
    private int minutes = 13;

    @Option(names = "--rounds", paramLabel = "N", description = "Default: as many as fit, and at least 3.")
    private @Nullable Integer rounds;

    @Option(names = "--time", paramLabel = "DURATION", description = "Of one iteration. Default: 100ms.")
    private Duration time = Duration.ofMillis(100);

    @Option(names = "--data", paramLabel = "SIZE", description = "Of the large data set. Default: 4GiB.")
    private Values.Size data = new Values.Size(4L << 30);

    @Mixin
    private WorkloadArguments workload = new WorkloadArguments();

    @Override
    Answer answer(PrintWriter err) throws IOException, InterruptedException {
        var performance = new Performance(new Performance.Request(
                sections, trace, workload.options(), data.bytes(), Duration.ofMinutes(minutes), rounds, time, page));
        Performance.Result result;
        try (Progress progress = Progress.start(err, List.of(performance.estimatedDuration()))) {
            result = performance.run(progress.begin(0, "Performance"));
        }
        result.failures().forEach(failure -> Pagelab.tell(err, "a fork failed: " + failure));
        List<Finding> findings = result.failures().stream()
                .map(failure -> new Finding("A fork failed", Finding.Tone.BAD, failure))
                .toList();
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("formatVersion", FORMAT_VERSION);
        json.put("ratios", result.comparisons());
        json.put(
                "sections",
                result.sections().stream().flatMap(PerformanceCommand::tablesOf).toList());
        json.put("failures", result.failures());
        return new Answer(
                new Document("Performance", findings, List.of(), result.sections()),
                json,
                Map.of("performance.json", (Json.write(json) + "\n").getBytes(UTF_8)),
                findings.isEmpty() ? ExitCode.DONE : ExitCode.FAILED);
    }

    private static Stream<TableJson> tablesOf(Section section) {
        return section.blocks().stream()
                .filter(Table.class::isInstance)
                .map(Table.class::cast)
                .map(table -> new TableJson(section.title(), table.header(), table.rows()));
    }

    private record TableJson(String title, List<String> header, List<List<String>> rows) {}
}
