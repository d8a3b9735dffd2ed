package io.pagelab.cli;

import static io.pagelab.cli.Gates.gate;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A repository whose file "speed" names the jars that its build leaves. */
class GateRevisionsTest {
    @TempDir
    static Path folder;

    private static Path repository;
    private static String build;

    @BeforeAll
    static void commitTwice() throws Exception {
        repository = Files.createDirectory(folder.resolve("my repository"));
        git(repository, "init");
        for (String speed : List.of("2", "20")) {
            JmhProject.build(
                    folder.resolve(speed),
                    "@Benchmark public void nap() throws Exception { Thread.sleep(" + speed + "); }");
            Files.writeString(repository.resolve("speed"), speed);
            git(repository, "add", "speed");
            git(repository, "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-m", speed);
        }
        Files.writeString(repository.resolve("speed"), "an edit that is not committed");
        build = "git log -1 && cp -r '" + folder + "'/\"$(cat speed)/the jars\" built";
    }

    @Test
    void revisionsAreBuiltAndJudgedWithoutTouchingTheRepositoryEvenFromAHook() throws Exception {
        Map<Path, String> before = contentsOf(repository);
        ProcessBuilder hook = Finished.inOwnJvm(List.of(), Gates.line("HEAD~1", "HEAD", "--build", build))
                .directory(repository.toFile());
        hook.environment().put("GIT_DIR", repository.resolve(".git").toString());
        hook.environment()
                .put("GIT_INDEX_FILE", repository.resolve(".git/index").toString());

        Finished gate = Finished.await(hook.start());

        assertThat(gate.exitCode()).as(gate.err()).isEqualTo(ExitCode.FINDING);
        assertThat(gate.json().get("verdict").asText()).isEqualTo("regressed");
        assertThat(gate.out()).contains("uncommitted changes, which are not part of HEAD.");
        assertThat(contentsOf(repository)).isEqualTo(before);
    }

    @Test
    @Tag("slow")
    void aShallowCloneWorksForWhatItHasAndNamesWhatItLacks() throws Exception {
        Path clone = folder.resolve("shallow");
        git(folder, "clone", "--depth", "1", repository.toUri().toString(), clone.toString());

        Finished lacking = gate("HEAD~1", "HEAD", "--repository", clone, "--build", build);
        Finished same = gate("HEAD", "HEAD", "--repository", clone, "--build", build, "--threshold", 150);

        assertThat(lacking.exitCode()).isEqualTo(ExitCode.BAD_INPUT);
        assertThat(lacking.err()).contains("'HEAD~1' is neither", "shallow clone");
        assertThat(same.exitCode()).as(same.err()).isEqualTo(ExitCode.DONE);
        assertThat(same.out()).contains("Both sides are the same code.");
        assertThat(same.err()).containsOnlyOnce("building");
    }

    @Test
    void aFailedBuildIsQuoted() {
        Finished gate = gate("HEAD~1", "HEAD", "--repository", repository, "--build", "echo 'error: no luck'; exit 3");

        assertThat(gate.exitCode()).isEqualTo(ExitCode.FAILED);
        assertThat(gate.err()).contains("the build of HEAD~1", "exit code 3", "error: no luck");
    }

    @Test
    void aBuildMustLeaveExactlyOneSuiteUnlessItIsNamed() {
        String twice = build + " && cp -r built again";

        assertThat(gate("HEAD", "HEAD", "--repository", repository, "--build", "true")
                        .err())
                .contains("left no jar");
        assertThat(gate("HEAD", "HEAD", "--repository", repository, "--build", twice)
                        .err())
                .contains("choose with --jar from [again, built]");
        assertThat(gate("HEAD", "HEAD", "absent", "--repository", repository, "--build", twice, "--jar", "again")
                        .err())
                .contains("no benchmark of either side matches");
    }

    @Test
    void oneBuildCannotPassForTwoRevisions() {
        Path fixed = folder.resolve("2/the jars");
        String copy = "cp -r '" + fixed + "' built";

        for (Object jar : List.of(fixed, "built/../../shared")) {
            Finished outside = gate("HEAD~1", "HEAD", "--repository", repository, "--build", build, "--jar", jar);
            assertThat(outside.exitCode()).isEqualTo(ExitCode.BAD_INPUT);
            assertThat(outside.err()).contains("outside the checkouts");
        }
        assertThat(gate("", "HEAD", "--repository", repository).err()).contains("empty name");
        Finished copied = gate("HEAD~1", "HEAD", "--repository", repository, "--build", copy, "--minutes", 0.0001);
        assertThat(copied.out()).contains("Both sides are the same code.");
    }

    private static void git(Path where, String... arguments) throws Exception {
        List<String> command = new ArrayList<>(List.of("git", "-c", "commit.gpgSign=false"));
        command.addAll(List.of(arguments));
        Finished git = Finished.await(
                new ProcessBuilder(command).directory(where.toFile()).start());
        assertThat(git.exitCode()).as(git.err()).isZero();
    }

    private static Map<Path, String> contentsOf(Path root) throws IOException {
        Map<Path, String> contents = new TreeMap<>();
        try (Stream<Path> files = Files.walk(root)) {
            for (Path file : files.toList()) {
                contents.put(file, Files.size(file) + " bytes, changed " + Files.getLastModifiedTime(file));
            }
        }
        return contents;
    }
}
