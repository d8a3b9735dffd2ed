package io.pagelab.cli;

import io.pagelab.replay.workload.WorkloadOptions;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of a trace, for the commands that only count pages and so can give them any size. */
final class PagedWorkloadArguments {
    @Option(
            names = "--page-size",
            paramLabel = "SIZE",
            order = 79,
            description = "Turns addresses into pages and sizes into frames. Default: 4KiB.")
    private Values.Size pageSize = new Values.Size(WorkloadOptions.DEFAULT.pageSize());

    @Mixin
    private WorkloadArguments trace = new WorkloadArguments();

    WorkloadOptions options() {
        return trace.options().withPageSize(pageSize.bytes());
    }
}
