package io.pagelab.cli;

import io.pagelab.config.PoolKeys;
import io.pagelab.replay.input.ConfigFile;
import io.pagelab.replay.workload.WorkloadOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of a trace, for the commands that only count pages and so can give them any size. */
final class PagedWorkloadArguments {
    @Option(
            names = "--page-size",
            paramLabel = "SIZE",
            order = 79,
            description = "Turns addresses into pages and sizes into frames. Default: 4KiB.")
    private Values.@Nullable Size pageSize;

    @Mixin
    private WorkloadArguments trace = new WorkloadArguments();

    WorkloadOptions options() {
        return options(ConfigFile.NONE);
    }

    /** With the file's page size, unless the flag gives one. */
    WorkloadOptions options(ConfigFile config) {
        WorkloadOptions options = trace.options();
        return pageSize != null
                ? options.withPageSize(pageSize.bytes())
                : config.find(PoolKeys.PAGE_SIZE).map(options::withPageSize).orElse(options);
    }
}
