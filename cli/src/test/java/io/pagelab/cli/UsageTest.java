package io.pagelab.cli;

import static io.pagelab.cli.Finished.pagelab;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UsageTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''                                              | Missing required subcommand
            repaly                                          | Did you mean replay?
            replay                                          | TRACE
            replay absent.trace                             | absent.trace: no such file
            replay @absent                                  | @absent: no such file
            replay zipf --polcy clock                       | Did you mean --policy?
            replay zipf --policy clok                       | choose from adaptive, cachelib-2q
            replay zipf --policy ,                          | policy
            replay zipf --frames 0                          | at least one frame
            replay zipf --format xml                        | choose from lines
            replay zipf --page-size 3000                    | power of two
            replay zipf --page-size 4KB                     | is not a size
            replay zipf --page-size 999999999999999999GiB   | is not a size
            replay zipf --reclaim kswapd --watermarks 1,2   | three numbers
            replay zipf --reclaim kswapd --watermarks 9,5,1 | --watermarks
            replay zipf --swappiness 999                    | swappiness
            replay zipf --policy lru --window -1            | window
            replay zipf --store tape                        | choose from file
            replay zipf --out=                              | is not a path
            replay zipf --out pom.xml                       | not a folder
            replay zipf --out pom.xml/below                 | cannot write a report to pom.xml/below
            run --trace absent.trace                        | absent.trace: no such file
            run --trace pom.xml                             | pom.xml
            run --out pom.xml                               | not a folder
            stress (                                        | not a regular expression
            stress --mode gentle                            | choose from sanity
            hunt (                                          | not a regular expression
            hunt --method luck                              | choose from scenario, contract
            hunt --minutes 0                                | above 0
            hunt --minutes NaN                              | above 0
            hunt --option round                             | KEY=VALUE
            hunt --option round=3                           | one --method
            hunt --seeded 1 --minutes 5                     | takes no REGEX
            hunt --plugin absent.jar                        | no such file
            bench nothing                                   | no benchmark matches
            bench (                                         | not a regular expression
            bench --threads 0                               | thread count
            bench --threads two                             | --threads
            bench --resident 101%                           | resident share
            bench --time 5                                  | is not a time
            bench --data 5GiB                               | from 4KiB to 4GiB
            bench --data 1MiB --trace zipf                  | give one
            bench --profile cycles                          | cpu, alloc, wall
            performance tragets                             | choose from targets
            performance micro --page pom.xml                | not a performance page
            bench --impl other                              | choose from
            """)
    void badUsageIsOneMessageAndExitTwo(String line, String cause) {
        Finished finished = pagelab(line.isEmpty() ? new String[0] : line.split(" "));

        assertThat(finished.err())
                .startsWith("pagelab: ")
                .contains(cause)
                .hasLineCount(1)
                .doesNotContain("Exception");
        assertThat(finished.exitCode()).isEqualTo(2);
        assertThat(finished.out()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "run, traces", "replay, replay traces", "analyze, analyze traces", "study, studies traces",
                "bench, benchmarks traces",
        "stress, stress", "compare, compare", "gate, gate compare", "merge, compare gate", "history, history",
        "performance, benchmarks traces", "hunt, hunt"
    })
    void theManualHasEveryFlag(String command, String pages) throws IOException {
        StringBuilder manual = new StringBuilder();
        for (String page : ("commands " + pages).split(" ")) {
            manual.append(Files.readString(Path.of("../docs", page + ".md")));
        }
        Finished help = pagelab(command, "--help");

        assertThat(help.exitCode()).isZero();
        assertThat(manual)
                .contains(Pattern.compile("--[a-z-]+")
                        .matcher(help.out())
                        .results()
                        .map(flag -> "`" + flag.group())
                        .toList());
    }

    /** Only the check can tell, so progress may come first. */
    @Test
    void anOptionThatACheckRefusesIsExitTwo() {
        Finished finished = pagelab("hunt", "contract/policy-clock", "--option", "round=3");

        assertThat(finished.err().lines().toList().getLast())
                .startsWith("pagelab: ")
                .contains("its only option is clause");
        assertThat(finished.exitCode()).isEqualTo(2);
    }

    @Test
    void theVersionIsTheBuildsAndNamesTheJvm() {
        assertThat(pagelab("--version").out())
                .matches("pagelab \\d+\\.\\d+\\.\\d+\\S* \\(.*\\)\n")
                .contains("Java " + Runtime.version(), System.getProperty("java.home"));
    }

    @Test
    void controlCharactersInArgumentsDoNotReachTheTerminal() {
        assertThat(pagelab("--\033[2J\n").err()).matches("[ -~]+\n");
        assertThat(pagelab("replay", "\033]0;title\007").err()).matches("[ -~]+\n");
    }
}
