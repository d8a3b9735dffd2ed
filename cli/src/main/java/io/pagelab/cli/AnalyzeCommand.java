package io.pagelab.cli;

import io.pagelab.cli.view.AnalysisView;
import io.pagelab.replay.FrameCounts;
import io.pagelab.replay.analysis.Analysis;
import io.pagelab.replay.workload.Workload;
import io.pagelab.replay.workload.WorkloadOptions;
import java.io.PrintWriter;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "analyze",
        description = "Measure a trace: stack distances, LRU's faults at every size, the knee and the working set.",
        footer = "  pagelab analyze app.trace.gz --window 50000 --out analysis")
final class AnalyzeCommand extends ExperimentCommand {
    @Parameters(paramLabel = "TRACE", description = "A file or a generator, as for replay.")
    private String trace = "";

    @Option(
            names = "--frames",
            paramLabel = "LIST",
            split = ",",
            hideParamSyntax = true,
            description = "List the curve at just these sizes, as in 1000,64MiB,10%%. Default: every size.")
    private List<String> frames = List.of();

    @Option(
            names = "--window",
            paramLabel = "N",
            description = "The working set is the pages of the last N accesses. Default: a hundredth of the trace.")
    private @Nullable Long window;

    @Override
    Answer answer(PrintWriter err) {
        WorkloadOptions options = workloadOptions();
        FrameCounts sizes = FrameCounts.parse(frames, options.pageSize());
        Workload workload = Workload.of(trace, options);
        OptionalLong length = window == null ? OptionalLong.empty() : OptionalLong.of(window);
        Analysis analysis = withProgress("Analysis", progress -> Analysis.of(workload, length, progress));
        AnalysisView view = new AnalysisView(analysis, sizes.of(analysis.curve().distinctPages()), options.pageSize());
        return answer(view.document(), "analysis.json", view.fields());
    }
}
