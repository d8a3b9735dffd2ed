package io.pagelab.cli;

import io.pagelab.fork.PoolLog;
import io.pagelab.report.text.PlainText;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point. Whatever goes wrong ends here as one message and an exit code. */
@Command(
        name = "pagelab",
        description = "An off-heap page pool, and the harness that measures it and tries to break it.",
        subcommands = {
            RunCommand.class,
            ReplayCommand.class,
            AnalyzeCommand.class,
            StudyCommand.class,
            BenchCommand.class,
            PerformanceCommand.class,
            LatencyCommand.class,
            TuneCommand.class,
            CorrelateCommand.class,
            StressCommand.class,
            HuntCommand.class,
            CompareCommand.class,
            GateCommand.class,
            MergeCommand.class,
            HistoryCommand.class,
            CompletionCommand.class
        },
        synopsisSubcommandLabel = "COMMAND",
        exitCodeListHeading = "%nExit codes:%n",
        exitCodeList = {
            "0:Done, nothing found",
            "1:A finding, such as a regression or a forbidden outcome",
            "2:Bad usage or input",
            "3:Inconclusive, only with --strict",
            "4:The run itself failed"
        },
        footerHeading = "%nExample:%n",
        footer = {"  pagelab run", "  pagelab replay zipf --policy clock,opt --frames 10%%", "  pagelab gate --help"},
        mixinStandardHelpOptions = true,
        versionProvider = Pagelab.Version.class,
        scope = ScopeType.INHERIT)
public final class Pagelab {
    private Pagelab() {}

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {
                "pagelab %s (Java %s, %s, in %s)"
                        .formatted(
                                version(),
                                Runtime.version(),
                                System.getProperty("java.vendor"),
                                System.getProperty("java.home"))
                        // picocli takes the line for a format.
                        .replace("%", "%%")
            };
        }
    }

    public static void main(String[] arguments) {
        PoolLog.silenceExpectedTrouble();
        int exitCode;
        try (StopOnShutdown _ = new StopOnShutdown()) {
            exitCode = execute(
                    new PrintWriter(System.out, true, System.out.charset()),
                    new PrintWriter(System.err, true, System.err.charset()),
                    arguments);
        }
        // After a signal the JVM is already on its way out, and this call waits for that.
        System.exit(exitCode);
    }

    static int execute(PrintWriter out, PrintWriter err, String... arguments) {
        CommandLine command = parser().setOut(out)
                .setErr(err)
                .setParameterExceptionHandler((error, _) -> misused(err, error))
                .setExecutionExceptionHandler((error, _, _) -> failed(err, error));
        int exitCode;
        try {
            exitCode = command.execute(arguments);
        } catch (Error error) {
            // Uncaught, it would exit with 1, which means a finding.
            exitCode = failed(err, error);
        }
        if (out.checkError()) {
            tell(err, "cannot write to standard output: the disk is full or the reader has gone");
            return ExitCode.FAILED;
        }
        return exitCode;
    }

    static CommandLine parser() {
        // A trace may be named @today.
        CommandLine command = new CommandLine(new Pagelab()).setExpandAtFiles(false);
        Values.teach(command);
        return command;
    }

    private static int misused(PrintWriter err, ParameterException error) {
        List<String> guesses =
                error instanceof UnmatchedArgumentException unmatched ? unmatched.getSuggestions() : List.of();
        String name = error.getCommandLine().getCommandSpec().qualifiedName();
        String guess = guesses.isEmpty() ? "" : " Did you mean " + guesses.getFirst() + "?";
        tell(err, error.getMessage() + "." + guess + " See " + name + " --help.");
        return ExitCode.BAD_INPUT;
    }

    private static int failed(PrintWriter err, Throwable error) {
        tell(err, error instanceof InterruptedException ? "stopped" : Causes.describe(error));
        return Causes.isBadInput(error) ? ExitCode.BAD_INPUT : ExitCode.FAILED;
    }

    static void tell(PrintWriter err, String message) {
        err.println("pagelab: " + PlainText.printable(message));
        err.flush();
    }

    static String version() {
        try (InputStream in = Objects.requireNonNull(Pagelab.class.getResourceAsStream("build.properties"))) {
            Properties build = new Properties();
            build.load(in);
            return Objects.requireNonNull(build.getProperty("version"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
