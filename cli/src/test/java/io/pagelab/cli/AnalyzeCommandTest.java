package io.pagelab.cli;

import static io.pagelab.cli.Finished.pagelab;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AnalyzeCommandTest {
    @Test
    void theJsonHasEverySizeAndIsAlsoTheResultFile(@TempDir Path out) throws IOException {
        Finished finished = pagelab("analyze", "loop:pages=3000,accesses=9000", "--json", "--out", out.toString());
        JsonNode json = finished.json();

        assertThat(finished.exitCode()).isZero();
        assertThat(List.of("formatVersion", "accesses", "distinctPages", "knee"))
                .map(field -> json.get(field).intValue())
                .containsExactly(1, 9000, 3000, 3000);
        assertThat(json.get("curve")).hasSize(3000);
        assertThat(json.at("/curve/2998")).hasToString("{\"frames\":2999,\"faults\":9000}");
        assertThat(json.at("/fit/quality").textValue()).isEqualTo("good");
        assertThat(out.resolve("analysis.json")).hasContent(finished.out());
        assertThat(Files.readString(out.resolve("index.html")))
                .contains("Faults against frames", "Reuses by distance", "Working set over time", "beside its fit");
    }

    @Test
    void framesPickSizesAndTheWindowIsSettable() throws IOException {
        JsonNode json = pagelab("analyze", "loop:pages=50,accesses=500", "--frames=1MiB,10%,5", "--window=7", "--json")
                .json();

        assertThat(json.get("curve")).hasToString("[{\"frames\":5,\"faults\":500},{\"frames\":256,\"faults\":50}]");
        assertThat(json.at("/workingSet/peak").intValue()).isEqualTo(7);
    }

    @Test
    void theTerminalGetsAShortTableAndAGeneratorThatRuns() {
        List<String> lines =
                pagelab("analyze", "zipf:accesses=50000").out().lines().toList();

        assertThat(lines).hasSizeLessThan(30).anyMatch(line -> line.startsWith("Knee: "));
        String generator = lines.getLast().substring("Generator: ".length());
        assertThat(pagelab("replay", generator, "--policy", "lru", "--frames", "10")
                        .out())
                .contains("50,000 accesses");
    }

    @ParameterizedTest
    @ValueSource(strings = {"loop:accesses=1", "loop:pages=1,accesses=2", "scan:share=1,accesses=99"})
    void aTraceWithNothingToShowStillGivesAPage(String trace, @TempDir Path out) {
        Finished finished = pagelab("analyze", trace, "--out", out.toString());

        assertThat(finished.exitCode()).as(finished.err()).isZero();
        assertThat(out.resolve("analysis.json")).content().doesNotContain("NaN", "Infinity");
    }

    @Test
    void theHeapFollowsNeitherTheTraceNorTheWindow() throws Exception {
        Finished finished = Finished.await(Finished.inOwnJvm(
                        List.of("-Xmx32m"), "analyze", "loop:pages=999,accesses=1e7", "--window=9000000", "--json")
                .start());

        assertThat(finished.exitCode()).as(finished.err()).isZero();
        assertThat(finished.json().at("/curve/997/faults").longValue()).isEqualTo(10_000_000);
    }

    @Test
    @Tag("slow")
    void standardInputCanBeAnalysedAndStudied() throws Exception {
        assertThat(withThreeAccesses("analyze", "-", "--json")
                        .at("/curve/1/faults")
                        .intValue())
                .isEqualTo(2);
        assertThat(withThreeAccesses("study", "belady", "--trace", "-", "--json")
                        .at("/rows/1/faults")
                        .intValue())
                .isEqualTo(2);
    }

    private static JsonNode withThreeAccesses(String... arguments) throws Exception {
        Process process = Finished.inOwnJvm(List.of(), arguments).start();
        try (OutputStream in = process.getOutputStream()) {
            in.write("7\n8\n7\n".getBytes(StandardCharsets.US_ASCII));
        }
        return Finished.await(process).json();
    }
}
