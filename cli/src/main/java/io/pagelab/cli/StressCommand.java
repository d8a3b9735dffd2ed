package io.pagelab.cli;

import io.pagelab.cli.job.Job;
import io.pagelab.cli.job.StressJob;
import io.pagelab.stress.StressPlan;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "stress",
        description = "Race threads over the pool with JCStress, and look for forbidden outcomes.",
        footer = "  pagelab stress evict --mode default")
final class StressCommand extends JobCommand {
    @Parameters(paramLabel = "REGEX", arity = "0..1", description = "Selects tests by name, in any case. Default: all.")
    private String tests = "";

    @Option(
            names = "--mode",
            paramLabel = "NAME",
            completionCandidates = Choices.StressModes.class,
            description = "From short to long: ${COMPLETION-CANDIDATES}. Default: ${DEFAULT-VALUE}.")
    private String mode = StressPlan.DEFAULT_MODE;

    @Override
    List<Job> jobs() throws IOException {
        return List.of(StressJob.of(tests, mode));
    }
}
