package io.pagelab.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.cli.job.Job;
import io.pagelab.cli.job.Outcome;
import io.pagelab.cli.job.ReplayJob;
import io.pagelab.replay.Replay;
import io.pagelab.report.result.Part;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.ObjDoubleConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/** What {@code run} does when a part goes wrong, which the shipped parts cannot be made to do at will. */
class SeveralJobsTest {
    private static final Job REPLAY = new ReplayJob(Replay.builder()
            .traces(List.of("loop:pages=10,accesses=100"))
            .policies(List.of("clock"))
            .frames(List.of("5"))
            .build());
    private static final Job CRASHING = new Staged(Part.BENCHMARKS, _ -> {
        throw new IOException("the fork died");
    });
    private static final Job FINDING = new Staged(Part.STRESS, scratch -> {
        Files.writeString(scratch.resolve("stress.json"), "{\"formatVersion\": 1, \"tests\": []}");
        return new Outcome(Map.of(), true, List.of(), List.of());
    });

    @TempDir
    Path out;

    private interface Work {
        Outcome doIn(Path scratch) throws IOException;
    }

    private record Staged(Part part, Work work) implements Job {
        @Override
        public Duration estimate() {
            return Duration.ZERO;
        }

        @Override
        public Outcome run(Path scratch, ObjDoubleConsumer<String> progress) throws IOException {
            return work.doIn(scratch);
        }
    }

    private Finished run(Job... jobs) {
        StringWriter printed = new StringWriter();
        StringWriter told = new StringWriter();
        JobCommand command = new JobCommand() {
            @Override
            List<Job> jobs() {
                return List.of(jobs);
            }
        };
        int exitCode = new CommandLine(command)
                .setOut(new PrintWriter(printed))
                .setErr(new PrintWriter(told))
                .execute("--json", "--out", out.toString());
        return new Finished(exitCode, printed.toString(), told.toString());
    }

    @Test
    void aFailedPartIsNamedAndCostsNoOther() throws IOException {
        Files.writeString(out.resolve("jmh.json"), "[\"of an earlier run\"]");

        Finished finished = run(CRASHING, REPLAY);

        assertThat(finished.exitCode()).isEqualTo(4);
        assertThat(finished.err()).contains("Benchmarks failed: the fork died");
        assertThat(finished.json().at("/benchmarks/failures/0").asText()).isEqualTo("the fork died");
        assertThat(finished.json().at("/replay/results/0/accesses").asInt()).isEqualTo(100);
        assertThat(out.toFile().list()).containsExactlyInAnyOrder("index.html", "replay.json", "run.json");
        assertThat(Files.readString(out.resolve("index.html"))).contains("the fork died", "loop:pages=10");
    }

    @Test
    void aFindingIsExitOneEvenIfAnotherPartFailed() {
        assertThat(run(REPLAY).exitCode()).isZero();
        assertThat(run(REPLAY, FINDING).exitCode()).isEqualTo(1);
        assertThat(run(CRASHING, FINDING).exitCode()).isEqualTo(1);
    }

    @Test
    void aMalformedResultFileFailsItsPart() {
        Finished finished = run(new Staged(Part.BENCHMARKS, scratch -> {
            Files.writeString(scratch.resolve("jmh.json"), "[{");
            return new Outcome(Map.of(), false, List.of(), List.of());
        }));

        assertThat(finished.exitCode()).isEqualTo(4);
        assertThat(finished.err()).contains("jmh.json: line 1, column 3: the file is cut short");
    }
}
