package io.pagelab.cli;

import io.pagelab.replay.input.BadInputException;
import io.pagelab.report.ReportFolder;
import io.pagelab.report.result.Json;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.apache.commons.io.function.IOConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A command whose results go to standard output and, on request, into a folder. */
@Command(sortOptions = false, sortSynopsis = false, footerHeading = "%nExample:%n")
abstract class ReportingCommand implements Callable<Integer> {
    @Spec
    @SuppressWarnings("NullAway.Init") // picocli sets it.
    private CommandSpec spec;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            order = 90,
            description = "Write index.html and the result files here.")
    private @Nullable Path out;

    @Option(names = "--json", order = 91, description = "Print one JSON object instead of tables.")
    private boolean json;

    /** Where the report goes without {@code --out}. */
    Optional<Path> defaultFolder() {
        return Optional.empty();
    }

    final Optional<Path> outFolder() {
        return Optional.ofNullable(out).or(this::defaultFolder);
    }

    final CommandSpec spec() {
        return spec;
    }

    final PrintWriter err() {
        return spec.commandLine().getErr();
    }

    /** Call it before the work, so that a bad folder costs no time. */
    final Optional<ReportFolder> openFolder() {
        return outFolder().map(folder -> {
            try {
                return ReportFolder.open(folder);
            } catch (IOException e) {
                throw new BadInputException("cannot write a report to " + folder + ": " + Causes.describe(e), e);
            }
        });
    }

    /** Call it before {@link #write}, so that a full disk does not cost the results. */
    final void print(Supplier<Object> fields, Supplier<String> text) {
        PrintWriter printer = spec.commandLine().getOut();
        printer.print(json ? Json.write(fields.get()) + "\n" : text.get());
        printer.flush();
    }

    /** Tells the user how it went, and returns whether the files were written. */
    final boolean write(ReportFolder folder, IOConsumer<ReportFolder> writing) {
        try {
            writing.accept(folder);
            Pagelab.tell(err(), "wrote " + folder.page());
            return true;
        } catch (IOException e) {
            Pagelab.tell(err(), "cannot write " + folder.page() + " and its result files: " + Causes.describe(e));
            return false;
        }
    }
}
