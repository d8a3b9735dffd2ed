package io.pagelab.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.MissingParameterException;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/**
 * One call of pagelab that the manual shows.
 *
 * @param readsPipe whether a trace comes on standard input
 * @param output the file after {@code >}
 * @param exitCode 0, unless the line ends in a comment such as {@code # exits with 1}
 */
record ManualCommand(List<String> arguments, boolean readsPipe, Optional<String> output, int exitCode) {
    static final Set<String> NAMES = parser().getSubcommands().keySet();

    /** What a CI service would fill in. */
    private static final Map<String, String> VARIABLES =
            Map.of("${{ matrix.shard }}", "1", "$CI_MERGE_REQUEST_DIFF_BASE_SHA", "HEAD^1");

    private static final Set<String> SCRIPT_LANGUAGES = Set.of("", "sh", "bash", "shell", "console", "yaml");
    private static final Pattern WORD = Pattern.compile("#.*|[|&;()<>]+|(?:'[^']*'|\"[^\"]*\"|[^\\s|&;()<>'\"])+");
    private static final Pattern QUOTED = Pattern.compile("'([^']*)'|\"([^\"]*)\"");
    private static final Pattern OPERATOR = Pattern.compile("#.*|[|&;()<>]+");
    private static final Pattern BEFORE_A_COMMAND = Pattern.compile("[|&;(]+|<\\(|-|\\$|run:|time|\\w+=.*");
    private static final Pattern EXIT_COMMENT = Pattern.compile("#.*\\bexits with (\\d)");
    private static final Pattern PLACEHOLDER = Pattern.compile("[A-Z][A-Z_/=,]*…?|…");

    static CommandLine parser() {
        return Pagelab.parser();
    }

    /** Outside a script, as in sample output, the word pagelab starts a command only if a command's name follows. */
    static Stream<ManualCommand> inBlock(String language, String block) {
        String text = block.replace("\\\n", " ");
        for (Map.Entry<String, String> variable : VARIABLES.entrySet()) {
            text = text.replace(variable.getKey(), variable.getValue());
        }
        return text.lines()
                .flatMap(ManualCommand::inLine)
                .filter(command -> SCRIPT_LANGUAGES.contains(language) || NAMES.contains(command.name()));
    }

    /** A span of code may leave the word pagelab out, and may show optional parts in brackets. */
    static Stream<ManualCommand> inSpan(String span) {
        String text = span.replaceAll("\\[[^]]*]", "");
        return inLine(NAMES.contains(text.replaceFirst(" .*", "")) ? "pagelab " + text : text);
    }

    private static Stream<ManualCommand> inLine(String line) {
        List<String> words =
                WORD.matcher(line).results().map(MatchResult::group).toList();
        Matcher comment = EXIT_COMMENT.matcher(line);
        int exitCode = comment.find() ? Integer.parseInt(comment.group(1)) : ExitCode.DONE;
        List<ManualCommand> commands = new ArrayList<>();
        for (int start = 0; start < words.size(); start++) {
            String before = start == 0 ? "$" : words.get(start - 1);
            if (unquoted(words.get(start)).matches("(.*/)?pagelab")
                    && BEFORE_A_COMMAND.matcher(before).matches()) {
                List<String> rest = words.subList(start + 1, words.size());
                List<String> arguments = rest.stream()
                        .takeWhile(OPERATOR.asMatchPredicate().negate())
                        .map(ManualCommand::unquoted)
                        .toList();
                String after = arguments.size() + 1 < rest.size() ? rest.get(arguments.size()) : "";
                Optional<String> output =
                        after.equals(">") ? Optional.of(unquoted(rest.get(arguments.size() + 1))) : Optional.empty();
                if (!arguments.isEmpty()) {
                    commands.add(
                            new ManualCommand(arguments, before.equals("|") || after.equals("<"), output, exitCode));
                }
            }
        }
        return commands.stream();
    }

    private static String unquoted(String word) {
        return QUOTED.matcher(word).replaceAll("$1$2");
    }

    String name() {
        return arguments.getFirst();
    }

    /** @throws ParameterException if pagelab would refuse the line */
    ParseResult parse() {
        ParseResult root = parser().parseArgs(arguments.toArray(String[]::new));
        return root.hasSubcommand() ? root.subcommand() : root;
    }

    /** What the parser has against a fragment, which may lack arguments and have placeholders such as N for values. */
    List<String> mistakesAsFragment() {
        if (PLACEHOLDER.matcher(name()).matches()) {
            return List.of();
        }
        CommandLine parser = parser();
        parser.getCommandSpec().parser().collectErrors(true);
        parser.getSubcommands()
                .values()
                .forEach(command -> command.getCommandSpec().parser().collectErrors(true));
        ParseResult root = parser.parseArgs(
                arguments.stream().filter(word -> !word.equals("…")).toArray(String[]::new));
        return Stream.iterate(root, result -> result != null, ParseResult::subcommand)
                .flatMap(result -> result.errors().stream())
                .filter(error -> !(error instanceof MissingParameterException) && !isAboutAPlaceholder(error))
                .map(error -> this + ": " + error.getMessage())
                .distinct()
                .toList();
    }

    private static boolean isAboutAPlaceholder(Exception error) {
        return error instanceof ParameterException refusal
                && refusal.getValue() != null
                && PLACEHOLDER.matcher(refusal.getValue()).matches();
    }

    @Override
    public String toString() {
        return "pagelab " + String.join(" ", arguments);
    }
}
