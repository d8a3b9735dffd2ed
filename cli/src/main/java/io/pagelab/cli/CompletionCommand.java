package io.pagelab.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Set;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.Spec;

@Command(
        name = "completion",
        description = "Print a script for bash or zsh that completes commands, flags and names.",
        footer = "  pagelab completion > ~/.local/share/bash-completion/completions/pagelab")
final class CompletionCommand implements Runnable {
    /** These are read as text, since a generator or a revision may stand for the file. */
    private static final Set<String> LABELS_OF_FILES = Set.of("TRACE", "FILE", "X", "Y");

    @Spec
    @SuppressWarnings("NullAway.Init") // picocli sets it.
    private CommandSpec spec;

    @Override
    public void run() {
        PrintWriter out = spec.commandLine().getOut();
        out.print(AutoComplete.bash(spec.root().name(), new CommandLine(outline(spec.root()))));
        out.flush();
    }

    /**
     * The command as picocli's generator must see it. That keeps one list of names for each label, so every flag gets a
     * label of its own; and it offers files only for a path.
     */
    private static CommandSpec outline(CommandSpec command) {
        CommandSpec outline = CommandSpec.create().name(command.name());
        for (OptionSpec option : command.options()) {
            outline.addOption(OptionSpec.builder(option.names())
                    .paramLabel(option.longestName())
                    .type(typeOf(option))
                    .completionCandidates(option.completionCandidates())
                    .build());
        }
        for (PositionalParamSpec parameter : command.positionalParameters()) {
            outline.addPositional(PositionalParamSpec.builder()
                    .index(parameter.index())
                    .paramLabel(parameter.paramLabel())
                    .type(typeOf(parameter))
                    .completionCandidates(parameter.completionCandidates())
                    .build());
        }
        command.subcommands().forEach((name, below) -> outline.addSubcommand(name, outline(below.getCommandSpec())));
        return outline;
    }

    private static Class<?> typeOf(ArgSpec argument) {
        return LABELS_OF_FILES.contains(argument.paramLabel()) ? Path.class : argument.auxiliaryTypes()[0];
    }
}
