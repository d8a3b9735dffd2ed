package io.pagelab.cli;

import static io.pagelab.cli.Finished.pagelab;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class HelpTest {
    private static final Pattern WORD = Pattern.compile("('[^']*'|\\S)+");

    /** Asks bash what the last of its arguments completes to, as the Tab key does. */
    private static final String TAB = """
            source "$0"
            COMP_WORDS=("$@") COMP_CWORD=$(($# - 1)) COMP_LINE="$*"
            _complete_pagelab
            echo "${COMPREPLY[@]}"
            """;

    @TempDir
    static Path folder;

    @BeforeAll
    static void writeCompletion() throws IOException {
        Files.writeString(folder.resolve("pagelab.bash"), pagelab("completion").out());
    }

    static Stream<String> commands() {
        return Stream.concat(
                Stream.of("pagelab"),
                Pagelab.parser().getSubcommands().keySet().stream().map(name -> "pagelab " + name));
    }

    /** What a shell would hand to pagelab. */
    private static String[] arguments(String line) {
        return WORD.matcher(line)
                .results()
                .map(MatchResult::group)
                .skip(1)
                .takeWhile(word -> !List.of(">", "|").contains(word))
                .map(word -> word.replace("'", ""))
                .toArray(String[]::new);
    }

    @ParameterizedTest
    @MethodSource("commands")
    void helpEndsWithExamplesOfThatCommandWhichParse(String command) {
        Finished help = pagelab(arguments(command + " --help"));
        assertThat(help.exitCode()).isZero();
        assertThat(help.out()).contains("\nExample:\n").doesNotContain("${", "%%");

        List<String> examples = help.out().split("\nExample:\n", -1)[1].lines().toList();

        // An example that is too long for the help would be wrapped, and could not be pasted.
        assertThat(examples).isNotEmpty().allSatisfy(example -> {
            assertThat(example).startsWith("  " + command);
            assertThatNoException().isThrownBy(() -> Pagelab.parser().parseArgs(arguments(example)));
        });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            rep                           | replay
            replay zipf --pol             | --policy
            replay zipf --policy cachelib | cachelib-2q cachelib-lru
            analyze t --format lack       | lackey
            study bel                     | belady
            tune t --reclaim k            | kswapd
            bench --impl caf              | caffeine
            replay one.trace pagelab.b    | pagelab.bash
            run --trace pagelab.b         | pagelab.bash
            compare one.json pagelab.b    | pagelab.bash
            """)
    void bashCompletes(String typed, String offered) throws Exception {
        ProcessBuilder bash =
                new ProcessBuilder("bash", "-c", TAB, "./pagelab.bash", "pagelab").directory(folder.toFile());
        bash.command().addAll(List.of(typed.split(" ")));

        assertThat(Finished.await(bash.start()).out().strip()).isEqualTo(offered);
    }
}
