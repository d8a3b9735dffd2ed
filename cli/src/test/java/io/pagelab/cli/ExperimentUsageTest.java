package io.pagelab.cli;

import static io.pagelab.cli.Finished.pagelab;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExperimentUsageTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            analyze                              | TRACE
            analyze absent.trace                 | absent.trace: no such file
            analyze zipf --window 0              | the window must be at least 1
            analyze zipf --frames 0              | at least one frame
            analyze zipf --page-size 3000        | power of two
            study                                | --list or one study: belady
            study belady --list                  | --list or one study
            study baledy                         | unknown study "baledy"; choose from belady
            study belady --policy clok           | unknown policy "clok"
            study belady --effort 0              | the effort must be at least 1
            study belady --trace absent.trace    | absent.trace: no such file
            study swappiness --policy clock      | does not take --policy; it takes --trace, --frames
            study swappiness --frames 100,200    | one number of frames
            study swappiness --frames 2          | from 16 to
            """)
    void badUsageIsOneMessageAndExitTwo(String line, String cause) {
        Finished finished = pagelab(line.split(" "));

        assertThat(finished.err().lines().filter(text -> text.startsWith("pagelab: ")))
                .singleElement()
                .asString()
                .contains(cause);
        assertThat(finished.exitCode()).isEqualTo(2);
        assertThat(finished.out()).isEmpty();
    }
}
