package io.pagelab.cli;

import static io.pagelab.cli.Finished.pagelab;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CompareCommandTest {
    @TempDir
    Path folder;

    private String file(String name, String text) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        return Files.writeString(folder.resolve(name), text).toString();
    }

    private String scoring(int nanos) throws IOException {
        return file(nanos + ".txt", table(nanos));
    }

    private static String table(int nanos) {
        return "Benchmark  (size)  Mode  Cnt  Score  Error  Units\nParser.read  9  avgt  5  " + nanos + ".000  ns/op\n";
    }

    private static void assertRefused(Finished finished, String cause) {
        assertThat(finished.err()).startsWith("pagelab: ").contains(cause).hasLineCount(1);
        assertThat(finished.exitCode()).isEqualTo(2);
        assertThat(finished.out()).isEmpty();
    }

    @Test
    void aRegressionExitsWithOneAndLeavesEveryFormat() throws IOException {
        Path out = folder.resolve("out");

        Finished finished = pagelab("compare", scoring(100), scoring(200), "--json", "--out", out.toString());

        JsonNode row = finished.json().at("/rows/0");
        assertThat(finished.exitCode()).isEqualTo(1);
        assertThat(finished.json().get("verdict").asText()).isEqualTo("regressed");
        assertThat(row.toString())
                .contains("\"benchmark\":\"Parser.read\"", "\"mode\":\"avgt\"", "\"params\":{\"size\":\"9\"}");
        assertThat(row.get("slowdown").asDouble())
                .isCloseTo(1, within(1e-9))
                .isStrictlyBetween(row.get("low").asDouble(), row.get("high").asDouble());
        assertThat(out.resolve("verdict.json")).hasContent(finished.out());
        assertThat(out.toFile().list())
                .containsExactlyInAnyOrder("index.html", "verdict.json", "verdict.md", "verdict.csv", "junit.xml");
    }

    @Test
    void inconclusivePassesUnlessStrict() throws IOException {
        assertThat(pagelab("compare", scoring(100), scoring(110)).exitCode()).isZero();
        assertThat(pagelab("compare", scoring(100), scoring(110), "--strict").exitCode())
                .isEqualTo(3);
    }

    @Test
    void theFlagsMoveTheVerdict() throws IOException {
        String before = scoring(100);
        String limits = file("limits", "read time=20%\nwrite time=1%\n");

        Finished quiet = pagelab("compare", before, scoring(110), "--fork-noise", "0.5%");
        Finished lenient = pagelab("compare", before, scoring(110), "--fork-noise=0.5", "--threshold=15", "--strict");
        Finished byFile = pagelab("compare", before, scoring(110), "--fork-noise=0.5", "--thresholds", limits);

        assertThat(quiet.exitCode()).isEqualTo(1);
        assertThat(lenient.exitCode()).isZero();
        assertThat(byFile.out()).contains("Verdict: unchanged", "'write'");
    }

    @Test
    void badInputIsOneMessageAndExitTwo() throws IOException {
        String good = scoring(100);

        assertRefused(pagelab("compare", good, "absent.json"), "absent.json: no such file");
        assertRefused(pagelab("compare", file("empty", ""), good), "empty: the file is empty");
        assertRefused(pagelab("compare", good, file("cut", "[{\"benchmark\": ")), "cut short");
        assertRefused(pagelab("compare", good, file("other", table(1).replace("read", "x"))), "no row in common");
        assertRefused(pagelab("compare", good, good, "--threshold", "NaN"), "not a percentage");
        assertRefused(pagelab("compare", good, good, "--thresholds", good), "line 1");
        assertRefused(pagelab("merge", good), "100.txt");
    }

    @Test
    void anotherMachineIsWarnedOf() throws IOException {
        for (String cpu : new String[] {"Fast", "Slow"}) {
            file(cpu + "/jmh.json", table(100));
            file(cpu + "/run.json", """
                    {"formatVersion": 1, "machine": {"cpu": "%s", "cores": 2, "memoryBytes": 1, "os": "Linux"}}
                    """.formatted(cpu));
        }

        Finished finished = pagelab(
                "compare",
                folder.resolve("Fast").toString(),
                folder.resolve("Slow/jmh.json").toString());

        assertThat(finished.out()).contains("differ in machine: the baseline has Fast, 2 cores");
    }

    @Test
    void oneMoreFaultInAReplayIsARegression() throws IOException {
        JsonNode counts = pagelab("replay", "zipf:pages=512", "--policy=clock,fifo", "--frames=64", "--json")
                .json();
        ObjectNode first = (ObjectNode) counts.at("/results/0");
        String before = file("before", counts.toString());
        first.put("faults", first.get("faults").asLong() + 1);
        String after = file("after", counts.toString());
        first.put("accesses", first.get("accesses").asLong() + 1);

        assertThat(pagelab("compare", before, before, "--strict").out()).contains("Of 2 rows, 2 unchanged");
        assertThat(pagelab("compare", before, after).exitCode()).isEqualTo(1);
        assertThat(pagelab("compare", after, before).out()).contains("Verdict: improved");
        assertThat(pagelab("compare", before, after, "--threshold=1").exitCode())
                .isZero();
        assertRefused(pagelab("compare", before, file("longer", counts.toString())), "not the baseline's trace");
        assertRefused(pagelab("compare", before, scoring(1)), "not a replay.json");
    }

    @Test
    void mergeExitsAsTheWholeSuiteWould() throws IOException {
        ObjectNode verdict = (ObjectNode)
                pagelab("compare", scoring(100), scoring(110), "--json").json();
        ObjectNode shard =
                verdict.putObject("shard").put("index", 1).put("count", 2).put("suiteId", "s");
        shard.set("suite", verdict.get("rows"));
        String first = file("1/verdict.json", verdict.toString());
        shard.put("index", 2);
        verdict.putArray("rows");
        String second = file("2/verdict.json", verdict.toString());

        assertThat(pagelab("merge", first, second).out()).contains("Of 1 row, 1 inconclusive");
        assertThat(pagelab("merge", folder.toString(), "--strict").exitCode()).isEqualTo(3);
        assertRefused(pagelab("merge", second), "lacks shard 1/2");
    }
}
