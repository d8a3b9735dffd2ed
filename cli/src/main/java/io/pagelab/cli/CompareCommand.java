package io.pagelab.cli;

import io.pagelab.report.compare.ResultPair;
import io.pagelab.report.verdict.Thresholds;
import java.io.PrintWriter;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "compare",
        description = "Judge two JMH result files of any project, or two replays, for regressions.",
        footer = "  pagelab compare main.json branch.json --threshold 10 --out verdict")
final class CompareCommand extends DocumentCommand {
    @Parameters(
            index = "0",
            paramLabel = "BASELINE",
            description = "JMH's JSON, CSV, SCSV or text, or a console log. "
                    + "Or a replay.json, in which by default one more fault is a regression.")
    private Path baseline = Path.of("");

    @Parameters(index = "1", paramLabel = "CANDIDATE", description = "The same for the changed code.")
    private Path candidate = Path.of("");

    @Mixin
    private VerdictArguments verdicts = new VerdictArguments();

    @Option(
            names = "--fork-noise",
            paramLabel = "PERCENT",
            converter = VerdictArguments.Share.class,
            description = "The standard deviation between forks, assumed for a row with one fork or no raw data. "
                    + "Default: 10.")
    private double forkNoise = 0.1;

    @Override
    Answer answer(PrintWriter err) {
        ResultPair files = ResultPair.read(baseline, candidate);
        Thresholds thresholds = files.isReplay() ? verdicts.thresholds(0) : verdicts.thresholds();
        return verdicts.answer(files.judge(thresholds, forkNoise));
    }
}
