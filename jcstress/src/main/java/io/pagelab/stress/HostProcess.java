package io.pagelab.stress;

import io.pagelab.fork.ChildJvm;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** Runs {@link HostMain} in a child JVM. */
final class HostProcess {
    private static final Duration POLL = Duration.ofMillis(250);

    private HostProcess() {}

    /**
     * Runs a job to its end, or as long as {@code goOn} accepts the standing before and after each fork.
     *
     * @param first starts the class path. It includes the suite: JCStress reads only the first list of tests that it finds
     */
    static List<Verdict> run(Job job, List<Path> first, Predicate<Standing> goOn)
            throws IOException, InterruptedException {
        try (var host = new ChildJvm("stress")) {
            host.start(List.of(), first, HostMain.class, job);
            int reported = -1;
            while (!host.waitFor(POLL)) {
                Standing standing = host.letter(Standing.class).orElse(null);
                if (standing != null && standing.forksDone() > reported && standing.forksDone() < standing.forks()) {
                    reported = standing.forksDone();
                    if (!goOn.test(standing)) {
                        return standing.verdicts();
                    }
                }
            }
            return collect(host);
        }
    }

    private static List<Verdict> collect(ChildJvm host) throws IOException, InterruptedException {
        int exitCode = host.exitCode();
        Optional<Standing> standing = host.letter(Standing.class);
        List<String> said = host.lastLines();
        String ending = "JCStress ended with exit code " + exitCode
                + (said.isEmpty() ? "" : " after \"" + said.getLast().strip() + "\"");
        return standing.orElseThrow(() -> new StressFailure("no stress test ran: " + ending)).verdicts().stream()
                .map(verdict -> Tally.explainIfUnfinished(verdict, ending))
                .toList();
    }
}
