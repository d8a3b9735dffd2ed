package io.pagelab.cli;

import io.pagelab.cli.progress.Progress;
import io.pagelab.replay.input.ConfigFile;
import io.pagelab.replay.workload.WorkloadOptions;
import io.pagelab.report.result.Json;
import io.pagelab.report.view.Document;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;

/** What the experiments share: one step of work on a workload, and one result file that equals their JSON. */
abstract class ExperimentCommand extends DocumentCommand {
    private static final int FORMAT_VERSION = 1;

    /** A first guess: the length of a trace is known only once it is read. */
    private static final Duration ESTIMATE = Duration.ofSeconds(5);

    @Mixin
    private PagedWorkloadArguments workload = new PagedWorkloadArguments();

    final WorkloadOptions workloadOptions() {
        return workload.options();
    }

    final WorkloadOptions workloadOptions(ConfigFile config) {
        return workload.options(config);
    }

    final <T> T withProgress(String title, Function<ObjDoubleConsumer<String>, T> work) {
        return withProgress(title, ESTIMATE, work);
    }

    final <T> T withProgress(String title, Duration estimate, Function<ObjDoubleConsumer<String>, T> work) {
        try (Progress progress = Progress.start(err(), List.of(estimate))) {
            return work.apply(progress.begin(0, title));
        }
    }

    final Answer answer(Document document, String fileName, Map<String, ? extends @Nullable Object> fields) {
        Map<String, @Nullable Object> json = new LinkedHashMap<>();
        json.put("formatVersion", FORMAT_VERSION);
        json.putAll(fields);
        Map<String, byte[]> files = outFolder().isEmpty()
                ? Map.of()
                : Map.of(fileName, (Json.write(json) + "\n").getBytes(StandardCharsets.UTF_8));
        return new Answer(document, json, files, ExitCode.DONE);
    }
}
