package io.pagelab.cli;

import static io.pagelab.cli.Finished.pagelab;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class ReplayCommandTest {
    @TempDir
    Path folder;

    private String belady;

    @BeforeEach
    void writeBeladysTrace() throws IOException {
        belady = Files.write(folder.resolve("belady \033[31m.txt"), List.of("1 2 3 4 1 2 5 1 2 3 4 5".split(" ")))
                .toString();
    }

    private static List<Long> column(Finished finished, String field) throws IOException {
        assertThat(finished.exitCode()).as(finished.err()).isZero();
        return finished.json().findValues(field).stream().map(JsonNode::asLong).toList();
    }

    @Test
    void jsonHoldsTheTextbookCounts() throws IOException {
        Finished finished = pagelab("replay", belady, "--policy", "fifo,lru,opt", "--frames", "3,80%", "--json");

        assertThat(column(finished, "faults")).containsExactly(9L, 10L, 7L, 10L, 8L, 6L);
        assertThat(finished.json().at("/results/0").fieldNames())
                .toIterable()
                .contains("trace", "accesses", "distinctPages", "policy", "frames", "writeBacks", "directReclaims");
    }

    @Test
    void withoutFlagsATableShowsEveryPolicyAndOutWritesTheReport() {
        Path out = folder.resolve("new/report");

        Finished finished = pagelab("replay", belady, "--out", out.toString());

        assertThat(finished.exitCode()).as(finished.err()).isZero();
        assertThat(finished.out())
                .contains("12 accesses to 5 distinct pages", "clock", "mglru", "opt", "Replacement: ")
                .doesNotContain("\033");
        assertThat(out.toFile().list()).containsExactlyInAnyOrder("index.html", "replay.json", "run.json");
    }

    @Test
    void flagsReachThePool() throws IOException {
        String base = "replay zipf:pages=500,accesses=5000 --json --policy clock --frames ";
        List<Long> plain = column(pagelab((base + "100").split(" ")), "faults");

        assertThat(column(pagelab((base + "800KiB --page-size 8KiB").split(" ")), "faults"))
                .isEqualTo(plain);
        assertThat(column(pagelab((base + "100 --seed 7").split(" ")), "faults"))
                .isNotEqualTo(plain);
        assertThat(column(pagelab((base + "100 --reclaim kswapd --watermarks 40,50,60").split(" ")), "faults"))
                .singleElement()
                .satisfies(faults -> assertThat(faults).isGreaterThan(plain.getFirst()));
    }

    @Test
    void theWindowReachesWsclock() throws IOException {
        String base = "replay zipf:pages=500,accesses=5000 --json --frames 100 --policy wsclock --window ";

        assertThat(column(pagelab((base + "400").split(" ")), "faults"))
                .isNotEqualTo(column(pagelab((base + "0").split(" ")), "faults"));
    }

    @Test
    void aMalformedTraceIsNamedWithItsLine() throws IOException {
        Path trace = Files.writeString(folder.resolve("bad.txt"), "1\n2\nthree\n");

        Finished finished = pagelab("replay", trace.toString(), "--json");

        assertThat(finished.exitCode()).isEqualTo(2);
        assertThat(finished.err()).contains("bad.txt", "3", "three");
        assertThat(finished.out()).isEmpty();
    }

    @Test
    void aBadTraceAmongOthersCostsOnlyItsOwnRows() throws IOException {
        Path trace = Files.writeString(folder.resolve("bad.txt"), "1\n2\nthree\n");

        Finished finished = pagelab("replay", trace.toString(), belady, "--policy", "fifo", "--frames", "3", "--json");

        assertThat(finished.exitCode()).isEqualTo(2);
        assertThat(finished.err()).contains("bad.txt: line 3");
        assertThat(finished.json().findValuesAsText("faults")).containsExactly("9");
        assertThat(finished.json().at("/failures/0").asText()).contains("bad.txt: line 3");
    }

    @Test
    void sparkSaysWhatItLacks() {
        Finished noModule = pagelab("replay", belady, "--spark", "local");
        Finished pipe = pagelab("replay", "-", "--spark", "local");

        assertThat(noModule.err()).contains("needs the Spark module", "mvn -Pspark");
        assertThat(pipe.err()).contains("cannot read this machine's pipe");
        assertThat(List.of(noModule.exitCode(), pipe.exitCode())).containsOnly(2);
    }

    @Test
    void anotherLocaleChangesNoOutput() throws Exception {
        String[] arguments = {"replay", "zipf:pages=2000,accesses=5000", "--policy", "clock,opt"};
        List<String> arabic = List.of("-Duser.language=ar", "-Duser.country=EG");

        Finished finished = Finished.await(Finished.inOwnJvm(arabic, arguments).start());

        assertThat(finished.out()).isEqualTo(pagelab(arguments).out()).contains("5,000 accesses");
        assertThat(finished.err().lines()).allMatch(line -> line.matches("\\[ ?\\d+%, \\d+:\\d\\d left] .*"));
    }

    @Test
    void runningOutOfHeapIsAFailedRun() throws Exception {
        String huge = "loop:pages=20000000,accesses=20000000";

        Finished finished = Finished.await(Finished.inOwnJvm(List.of("-Xmx24m"), "replay", huge, "--policy", "opt")
                .start());

        assertThat(finished.err()).contains("out of memory", "-Xmx").doesNotContain("\tat ");
        assertThat(finished.exitCode()).isEqualTo(4);
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aFullDiskUnderStandardOutputIsAFailedRun() throws Exception {
        Finished finished = Finished.await(Finished.inOwnJvm(List.of(), "replay", belady, "--json")
                .redirectOutput(new File("/dev/full"))
                .start());

        assertThat(finished.err()).contains("cannot write to standard output");
        assertThat(finished.exitCode()).isEqualTo(4);
    }

    @Test
    @Tag("slow")
    void aReportThatDoesNotFitIsAFailedRunThatStillPrintsItsResults() throws Exception {
        Path out = folder.resolve("report");
        ProcessBuilder limited = Finished.inOwnJvm(List.of(), "replay", belady, "--json", "--out", out.toString());
        // The page is larger than this limit on the size of a file, and the result files are smaller.
        limited.command().addAll(0, List.of("bash", "-c", "ulimit -f 200 && exec \"$@\"", "bash"));

        Finished finished = Finished.await(limited.start());

        assertThat(finished.err()).contains("cannot write " + out.resolve("index.html"));
        assertThat(finished.exitCode()).isEqualTo(4);
        assertThat(finished.json().get("results")).isNotEmpty();
        assertThat(out).isEmptyDirectory();
    }
}
