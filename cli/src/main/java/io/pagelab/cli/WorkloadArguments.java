package io.pagelab.cli;

import io.pagelab.replay.trace.TraceFormat;
import io.pagelab.replay.trace.TraceOptions;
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
            names = "--column",
            paramLabel = "NAME",
            order = 81,
            description = "The column of a CSV trace that holds the keys, by name or by number from 1.")
    private @Nullable String column;

    @Option(
            names = "--op-column",
            paramLabel = "NAME",
            order = 82,
            description = "The column that tells reads from writes, or none. Default: told from its content.")
    private @Nullable String opColumn;

    @Option(
            names = "--blocks",
            paramLabel = "WHICH",
            order = 83,
            description = "The pages that a block request accesses: first or all. Default: all in arc, first in msr.")
    private @Nullable String blocks;

    @Option(names = "--allow-truncated", order = 84, description = "Use the whole records of a trace that breaks off.")
    private boolean allowTruncated;

    @Option(
            names = "--seed",
            paramLabel = "N",
            order = 85,
            description = "Seeds generated workloads. Default: ${DEFAULT-VALUE}.")
    private long seed = WorkloadOptions.DEFAULT.seed();

    WorkloadOptions options() {
        TraceOptions trace = new TraceOptions(
                format == null ? null : TraceFormat.named(format),
                column,
                opColumn,
                blocks == null ? null : TraceOptions.Blocks.named(blocks),
                allowTruncated);
        return WorkloadOptions.DEFAULT.withSeed(seed).withTrace(trace);
    }
}
