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
            study belady --rate 100              | does not take --rate
            study thrashing --policy lru         | needs a real pool
            study tiers --config a.properties    | a.properties
            study tiers --rate 0                 | the rate must be from 1 to
            study tiers --time 0s                | the time must be from 1ms
            study tiers --page-size 8            | pages of 64 bytes to 1MiB
            study tiers --page-size 1MiB         | more than 4GiB
            study reclaimers --frames 8          | from 16 to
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
