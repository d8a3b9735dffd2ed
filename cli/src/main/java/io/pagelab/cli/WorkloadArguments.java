package io.pagelab.cli;

import io.pagelab.replay.workload.WorkloadOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of every command that takes a trace. */
final class WorkloadArguments {
    @Option(
            names = "--format",
            paramLabel = "NAME",
            order = 80,
            completionCandidates = Choices.Formats.class,
            description = "The trace's format: ${COMPLETION-CANDIDATES}. Default: told from its content.")
    private @Nullable String format;

    @Option(
            names = "--seed",
            paramLabel = "N",
            order = 81,
            description = "Seeds generated workloads. Default: ${DEFAULT-VALUE}.")
    private long seed = WorkloadOptions.DEFAULT.seed();

    WorkloadOptions options() {
        WorkloadOptions options = WorkloadOptions.DEFAULT.withSeed(seed);
        return format == null ? options : options.withFormat(format);
    }
}
