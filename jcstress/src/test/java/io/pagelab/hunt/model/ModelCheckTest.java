package io.pagelab.hunt.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.hunt.CheckResult;
import io.pagelab.hunt.Fork;
import io.pagelab.hunt.Status;
import io.pagelab.hunt.check.Finding;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Lincheck on the shipped classes and on broken copies. Every run ends at a count or a finding, and none on time. */
@Timeout(900)
class ModelCheckTest {
    private static final Path CORE = Path.of("../core/src/main/java/io/pagelab");
    private static final Duration GRACE = Duration.ofMinutes(10);
    private static final Duration UNTIL_FOUND = Duration.ofMinutes(30);
    private static final String ABA = "pop | pop pop push | pop";

    @TempDir
    Path broken;

    @Test
    void theShippedFreeListSurvivesEveryPlaceOfOneSwitch() throws Exception {
        CheckResult result = run("model/free-list", Duration.ZERO, Map.of("scenario", ABA, "interleaving", "100"));

        assertThat(result.status()).as(result.reason()).isEqualTo(Status.PASSED);
        assertThat(result.outcome().trials()).isEqualTo(100);
        // Its 24 steps give some fifty places for one switch, and hundreds of pairs.
        assertThat(result.outcome().figures())
                .containsEntry("switches covered", "1")
                .containsEntry("obstruction-freedom", "checked");
    }

    @Test
    @Tag("slow")
    void aCheckWithNoTimeRunsOneInterleavingAndSaysHowLittleThatCovers() throws Exception {
        CheckResult result = run("model/page-table", Duration.ZERO, Map.of());

        assertThat(result.status()).as(result.reason()).isEqualTo(Status.PASSED);
        assertThat(result.outcome().trials()).isEqualTo(1);
        assertThat(result.outcome().figures()).containsEntry("switches covered", "0");
        assertThat(result.outcome().figures().get("named races")).startsWith("1 of ");
        assertThat(result.outcome().figures().get("caution")).contains("time ran out");
    }

    /** The stack reaches its head straight through {@code Words}, so this needs a switch at a segment's VarHandle. */
    @Test
    @Tag("slow")
    void aStackWithoutItsTagIsCaughtAndAnotherJvmReplaysTheSameSteps() throws Exception {
        breakCore("memory/IndexStack.java", "(word & -TAG_UNIT) + TAG_UNIT", "0L");

        Finding found = onlyFinding(run("model/free-list", UNTIL_FOUND, Map.of()));
        Finding again = onlyFinding(run("model/free-list", Duration.ZERO, found.options()));

        assertThat(found.message()).containsPattern("frame \\d has two owners");
        assertThat(found.options()).containsEntry("scenario", ABA);
        assertThat(Integer.parseInt(found.options().get("interleaving"))).isGreaterThan(1);
        int resumed = found.events().indexOf("thread 1  push returns 0") + 1;
        assertThat(found.events().get(resumed))
                .matches("thread [02] +segment#\\d\\[0]\\.compareAndSet\\(0, 1\\): true  at IndexStack\\.pop:\\d+ .*");
        // After many interleavings, the first step still finds a full list.
        assertThat(found.events().get(1)).contains("getVolatile(): 6");
        assertThat(again).isEqualTo(found);
    }

    /** Through the public API and native memory. One switch shows it, where a lock that is not atomic would need two. */
    @Test
    void aPoolWhoseFrameLockIsNeverTakenLosesAWrite() throws Exception {
        breakCore(
                "frame/FrameWords.java",
                "return words.compareAndSet(frame, expected, word);",
                "return words.getVolatile(frame) == expected;");

        Finding found = onlyFinding(run(
                "model/pool", Duration.ZERO, Map.of("scenario", "add(0); add(0) | add(0)", "interleaving", "5000")));

        assertThat(found.message()).startsWith("no order of these calls").contains("add(0) = 1 | add(0) = 1");
    }

    @Test
    @Tag("slow")
    void thePageLatchFailsTheCheckOfObstructionFreedom() throws Exception {
        var options =
                Map.of("scenario", "add(0); raise(0) | add(0)", "interleaving", "500", "obstruction-free", "true");

        Finding found = onlyFinding(run("model/pool", Duration.ZERO, options));

        assertThat(found.invariant()).isEqualTo(Failures.OBSTRUCTION_FREEDOM);
        assertThat(found.options()).containsEntry("obstruction-free", "true");
        assertThat(found.events()).anyMatch(step -> step.matches(".*compareAndSet.*true.*FrameWords.*"));
        assertThat(found.events()).anyMatch(step -> step.endsWith("more times)"));
    }

    private CheckResult run(String name, Duration limit, Map<String, String> options) throws Exception {
        return new Fork(List.of(broken)).withGrace(GRACE).run(name, 1, limit, options);
    }

    private static Finding onlyFinding(CheckResult result) {
        assertThat(result.status()).as(result.reason()).isEqualTo(Status.FAILED);
        assertThat(result.findings()).hasSize(1);
        return result.findings().getFirst();
    }

    private void breakCore(String file, String right, String wrong) throws IOException {
        String source = Files.readString(CORE.resolve(file));
        assertThat(source).containsOnlyOnce(right);
        Path copy = Files.writeString(broken.resolve(Path.of(file).getFileName()), source.replace(right, wrong));
        int exitCode = ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", "-g", "-d", broken.toString(), copy.toString());
        assertThat(exitCode).isZero();
    }
}
