package io.pagelab.cli;

import static io.pagelab.cli.Finished.pagelab;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CorrelateCommandTest {
    private static final String SMALL =
            "correlate zipf:pages=512,writes=0.5,accesses=4000 --frames 128 --store-latency 10us";

    @Test
    void eachSettingRunsOnceInVirtualTimeAndTwiceLive(@TempDir Path out) throws IOException {
        String[] arguments = (SMALL + " --reclaim lpet --settings 5 --time 5ms --json --out OUT").split(" ");
        arguments[arguments.length - 1] = out.toString();

        Finished run = pagelab(arguments);

        assertThat(run.exitCode()).as(run.err()).isZero();
        JsonNode json = run.json();
        assertThat(json.get("rows").findValues("keys")).hasSize(5).doesNotHaveDuplicates();
        assertThat(json.at("/rows/0/keys/lpet.high").asInt()).as("the default").isEqualTo(128 * 95 / 100);
        for (JsonNode row : json.get("rows")) {
            assertThat(row.at("/virtual/operations").asInt()).isEqualTo(500);
            assertThat(row.get("live").findValues("faults")).hasSize(2).allMatch(faults -> faults.asInt() > 0);
        }
        assertThat(json.get("stallTime").fieldNames()).toIterable().containsExactly("predicted", "repeated", "ratio");
        assertThat(out.resolve("correlation.json")).content().isEqualTo(run.out());
        assertThat(out.resolve("index.html")).content().contains("Stall time of each setting", "Spearman");
    }

    @ParameterizedTest
    @CsvSource({
        "--settings 4, --settings must be from 5",
        "--time 2min, at most 1min",
        "--reclaim demand, no reclaimer with watermarks",
        "--reclaim xnu --policy clock, xnu policy"
    })
    void badInputIsNamed(String flags, String cause) {
        Finished run = pagelab((SMALL + " " + flags).split(" "));

        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.err()).contains(cause);
    }
}
