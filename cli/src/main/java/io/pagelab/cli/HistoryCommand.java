package io.pagelab.cli;

import io.pagelab.cli.progress.Progress;
import io.pagelab.report.history.History;
import io.pagelab.report.history.Order;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;

@Command(
        name = "history",
        description = "Find steps and slow creeps in a folder of JMH results, one for each commit.",
        footer = "  pagelab history results --git . --out trends")
final class HistoryCommand extends DocumentCommand {
    private static final Duration USUAL_TIME = Duration.ofSeconds(5);

    @Parameters(paramLabel = "DIR", description = "Holds a result file, or a sub-folder with one, for each commit.")
    @SuppressWarnings("NullAway.Init") // picocli sets it.
    private Path folder;

    @Option(
            names = "--order",
            paramLabel = "KEY",
            description = "name, or the time of each file. Default: name, unless the names cannot be sorted.")
    private @Nullable String key;

    @Option(
            names = "--git",
            paramLabel = "REPO",
            description = "Order the results as this repository does the commits or tags that they are named after.")
    private @Nullable Path repository;

    @Option(
            names = "--since",
            paramLabel = "NAME",
            description = "Leave out the results before this one, as when a regression is accepted.")
    private @Nullable String since;

    @Mixin
    private final VerdictArguments verdicts = new VerdictArguments();

    @Override
    Answer answer(PrintWriter err) throws IOException, InterruptedException {
        Order order = new Order(orderedBy(), Objects.requireNonNullElse(repository, folder));
        History history;
        try (Progress progress = Progress.start(err, List.of(USUAL_TIME))) {
            history = History.read(
                    folder, order, Optional.ofNullable(since), verdicts.thresholds(), progress.begin(0, "History"));
        }
        return new Answer(history.document(), history.json(), history.files(), verdicts.exitCode(history.verdict()));
    }

    private Order.By orderedBy() {
        if (key == null) {
            return repository == null ? Order.By.SOUND_NAME : Order.By.GIT;
        }
        if (repository != null) {
            throw new ParameterException(spec().commandLine(), "--order and --git exclude each other");
        }
        return switch (key) {
            case "name" -> Order.By.NAME;
            case "time" -> Order.By.TIME;
            default -> throw new ParameterException(spec().commandLine(), "--order is name or time, not '" + key + "'");
        };
    }
}
