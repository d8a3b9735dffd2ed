package io.pagelab.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.commonmark.ext.gfm.tables.TableCell;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

/** Reads the manual. {@link ManualCommandsTest} runs it, and core's {@code DocumentedKeysTest} looks for the settings. */
class ManualTest {
    private static final Path REFERENCE = ManualPage.ROOT.resolve("docs/commands.md");
    private static final Pattern FLAG = Pattern.compile("(?<![\\w-])--[a-z][a-z-]*");

    static List<ManualPage> pages() throws IOException {
        return ManualPage.all();
    }

    private static Stream<CommandLine> commands() {
        return ManualCommand.parser().getSubcommands().values().stream()
                .filter(command -> !command.getCommandSpec().usageMessage().hidden());
    }

    @ParameterizedTest
    @MethodSource("pages")
    void linksAndAnchorsResolve(ManualPage page) throws IOException {
        assertThat(page.brokenLinks()).as("broken links in %s", page).isEmpty();
    }

    @ParameterizedTest
    @MethodSource("pages")
    void commandsParse(ManualPage page) {
        for (ManualCommand command : page.fencedCommands()) {
            assertThatCode(command::parse).as("%s: %s", page, command).doesNotThrowAnyException();
        }
        assertThat(page.inlineCommands().stream().flatMap(command -> command.mistakesAsFragment().stream()))
                .as("in the prose of %s", page)
                .isEmpty();
    }

    @Test
    void theReadmeLeadsToEveryPage() throws IOException {
        List<ManualPage> pages = pages();
        ManualPage readme = pages.getFirst();

        assertThat(ManualPage.linksWithin(readme.document()).stream().map(readme::fileOf))
                .containsAll(pages.stream().skip(1).map(ManualPage::file).toList());
    }

    /** A flag has a row in commands.md, or in a page to which its command's row there links. */
    @ParameterizedTest
    @MethodSource("commandNames")
    void theReferenceHasEveryCommandAndFlag(String name) throws IOException {
        ManualPage reference = ManualPage.read(REFERENCE);
        Optional<TableCell> row = reference
                .rowTitles()
                .filter(cell -> ManualPage.textOf(cell).matches(name + "( .*)?"))
                .findFirst();
        assertThat(row).as("the row of %s in %s", name, reference).isPresent();

        Set<String> listed = new HashSet<>(flagsListedIn(reference));
        for (String link : ManualPage.linksWithin(row.orElseThrow().getParent())) {
            listed.addAll(flagsListedIn(ManualPage.read(reference.fileOf(link))));
        }

        assertThat(flagsOf(ManualCommand.parser().getSubcommands().get(name)).filter(flag -> !listed.contains(flag)))
                .as("flags of %s that have no row", name)
                .isEmpty();
    }

    static Stream<String> commandNames() {
        return commands().map(CommandLine::getCommandName);
    }

    @Test
    void theReferenceHasNoFlagThatIsGone() throws IOException {
        ManualPage reference = ManualPage.read(REFERENCE);
        List<String> real = commands().flatMap(ManualTest::flagsOf).toList();

        assertThat(flagsListedIn(reference)).isNotEmpty().isSubsetOf(real);
        for (TableCell cell : reference.rowTitles().toList()) {
            if (ManualCommand.NAMES.contains(ManualPage.textOf(cell).replaceFirst(" .*", ""))) {
                for (String link : ManualPage.linksWithin(cell.getParent())) {
                    assertThat(flagsListedIn(ManualPage.read(reference.fileOf(link))))
                            .as(link)
                            .isSubsetOf(real);
                }
            }
        }
    }

    @Test
    void commandsAreFoundWhereAShellWouldRunThem() {
        ManualPage page = page("""
                ```sh
                git clone url /tmp/pagelab here
                bzcat a.bz2 | pagelab replay - \\
                    --frames '1 0' > "my counts.json"
                X=1 "$HOME/bin/pagelab" hunt 'a|b' | head # exits with 1
                ```
                ```text
                pagelab 1.0
                  pagelab stress
                ```
                """);

        assertThat(page.fencedCommands())
                .containsExactly(
                        new ManualCommand(
                                List.of("replay", "-", "--frames", "1 0"), true, Optional.of("my counts.json"), 0),
                        new ManualCommand(List.of("hunt", "a|b"), false, Optional.empty(), 1),
                        new ManualCommand(List.of("stress"), false, Optional.empty(), 0));
    }

    @ParameterizedTest
    @ValueSource(strings = {"pagelab repaly x", "replay --polcy lru", "pagelab hunt --minutes soon", "gate --fresh"})
    void aMistakeInProseIsSeen(String span) {
        assertThat(page("Try `" + span + "`.").inlineCommands())
                .singleElement()
                .satisfies(command -> assertThat(command.mistakesAsFragment()).isNotEmpty());
    }

    @Test
    void aBrokenLinkIsSeen() throws IOException {
        assertThat(page("[a](commands.md#run) [b](commands.md#walk) ![c](none.png) [d](https://example.com/x.md)")
                        .brokenLinks())
                .containsExactly("commands.md#walk", "none.png");
    }

    private static ManualPage page(String markdown) {
        return ManualPage.of(REFERENCE.resolveSibling("example.md"), markdown);
    }

    private static List<String> flagsListedIn(ManualPage page) {
        return page.rowTitles()
                .map(ManualPage::textOf)
                .filter(title -> title.matches("(REGEX, )?--.*"))
                .flatMap(title -> FLAG.matcher(title).results().map(MatchResult::group))
                .toList();
    }

    private static Stream<String> flagsOf(CommandLine command) {
        return command.getCommandSpec().options().stream()
                .filter(option -> !option.hidden())
                .map(OptionSpec::longestName);
    }
}
