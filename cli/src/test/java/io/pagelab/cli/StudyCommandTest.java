package io.pagelab.cli;

import static io.pagelab.cli.Finished.pagelab;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.pagelab.replay.study.Studies;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class StudyCommandTest {
    static Stream<String> inVirtualTime() {
        return Studies.names().stream()
                .filter(name -> !Studies.describe(name).options().contains("--time"));
    }

    @Test
    void theListNamesEveryStudyAndTheManualHasEach() throws IOException {
        List<String> names =
                pagelab("study", "--list", "--json").json().get("studies").findValuesAsText("name");

        assertThat(names).contains("belady", "stack-property", "working-set", "second-chance", "swappiness");
        assertThat(pagelab("study", "--list").out()).contains(names);
        assertThat(Files.readString(Path.of("../docs/studies.md")))
                .contains(names.stream().map(name -> "## `" + name + "`").toList());
    }

    @ParameterizedTest
    @MethodSource("inVirtualTime")
    @Tag("slow")
    void eachStudySettlesItsQuestionWithNoArguments(String name, @TempDir Path out) throws IOException {
        Finished finished = pagelab("study", name, "--out", out.toString());

        assertThat(finished.exitCode()).as(finished.err()).isZero();
        JsonNode json = new ObjectMapper().readTree(out.resolve("study.json").toFile());
        assertThat(json.get("formatVersion").intValue()).isOne();
        assertThat(json.get("rows")).isNotEmpty();
        assertThat(json.get("findings"))
                .isNotEmpty()
                .allMatch(finding -> finding.get("conclusive").booleanValue())
                .allMatch(finding -> finished.out().contains(finding.get("text").textValue()));
        assertThat(out.resolve("index.html")).content().contains(name, "<figure");
    }

    @Test
    void aLiveStudyTakesItsPaceAndSettingsFromTheFlags(@TempDir Path folder) throws IOException {
        Path config = Files.writeString(folder.resolve("mine.properties"), "store=memory");

        Finished finished = pagelab(
                "study",
                "reclaimers",
                "--trace",
                "loop:accesses=1",
                "--rate",
                "1234",
                "--time",
                "20ms",
                "--config",
                config.toString());

        assertThat(finished.exitCode()).as(finished.err()).isZero();
        assertThat(finished.out())
                .contains(
                        "1,234 operations a second", "20 ms with the settings of " + config, "p99 us", "idle cpu us/s")
                .doesNotContain("NaN");
    }

    @Test
    void rowsAreFlatAndTheTableSpellsTheirNames() throws IOException {
        assertThat(pagelab("study", "belady", "--policy", "fifo", "--frames", "3", "--json")
                        .json()
                        .at("/rows/1"))
                .hasToString("{\"policy\":\"fifo\",\"frames\":4,\"faults\":10,\"anomaly\":true}");
        assertThat(pagelab("study", "second-chance", "--trace", "zipf:accesses=999")
                        .out())
                .contains("writes saved  writes saved %  extra faults %");
    }
}
