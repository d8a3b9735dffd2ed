package io.pagelab.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BenchCommandTest {
    @TempDir
    Path folder;

    @Test
    void realForksGiveRowsAndAReportWithRatios() throws Exception {
        String line = "bench read --impl pagelab,raw --threads 1 --resident 100% --trace zipf:pages=256,accesses=4096"
                + " --forks 1 --warmups 0 --iterations 2 --time 20ms --json --out";
        String[] arguments = Stream.concat(Stream.of(line.split(" ")), Stream.of(folder.toString()))
                .toArray(String[]::new);

        Finished finished = Finished.await(
                Finished.inOwnJvm(List.of("-Duser.language=de"), arguments).start());

        assertThat(finished.exitCode()).as(finished.err()).isZero();
        assertThat(finished.err()).doesNotContain("WARNING");
        JsonNode rows = finished.json().get("results");
        assertThat(rows.findValuesAsText("impl")).containsExactly("pagelab", "raw");
        assertThat(rows).allSatisfy(row -> {
            assertThat(row.get("benchmark").asText()).isEqualTo("read");
            assertThat(row.get("threads").asInt()).isEqualTo(1);
            assertThat(row.get("resident").asInt()).isEqualTo(100);
            assertThat(row.get("opsPerSecond").asDouble()).isPositive();
            assertThat(row.get("bytesPerOp").isNumber()).isTrue();
        });
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("index.html", "jmh.json", "jmh.log", "run.json");
        assertThat(Files.readString(folder.resolve("index.html")).contains("times the speed of raw"))
                .isTrue();
    }

    private Finished profile(String arguments) throws Exception {
        String line = "bench " + arguments + " --threads 1 --resident 100 --data 1MiB --forks 1 --warmups 0"
                + " --iterations 2 --time 200ms --out";
        String[] words = Stream.concat(Stream.of(line.split(" ")), Stream.of(folder.toString()))
                .toArray(String[]::new);
        return Finished.await(Finished.inOwnJvm(List.of(), words).start());
    }

    @Test
    @Tag("slow")
    void aFlameGraphFollowsItsOwnRowAndNeedsNoOtherFile() throws Exception {
        Finished finished = profile("read,tableWalk --impl raw --profile wall");

        assertThat(finished.exitCode()).as(finished.err()).isZero();
        assertThat(finished.out()).contains("Profile of read, raw, 100%, 1", "Profile of tableWalk, pagelab");
        String page = Files.readString(folder.resolve("index.html"));
        String table = page.substring(page.indexOf("All scores"), page.indexOf("<script>"));
        assertThat(table).containsSubsequence(">read<", "<rect", "./profile-1.html", ">tableWalk<", "<rect");
        assertThat(folder.resolve("profile-2.collapsed")).isNotEmptyFile();
        assertThat(folder.resolve("profile-2.html")).content().contains("<h1>tableWalk, 1 thread, wall</h1>");
    }

    @Test
    @Tag("slow")
    void codeThatAllocatesNothingMayHaveAnEmptyAllocationProfile() throws Exception {
        Finished finished = profile("read --impl raw --profile alloc");

        assertThat(finished.exitCode()).as(finished.err()).isZero();
        assertThat(finished.out()).containsAnyOf("it allocates nothing to sample", "Profile of read, raw");
    }
}
