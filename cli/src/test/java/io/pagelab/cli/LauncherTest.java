package io.pagelab.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the real scripts in a small checkout. A stand-in for Maven counts builds and hands out the real classes. */
class LauncherTest {
    private static final String MAVEN = """
            #!/usr/bin/env bash
            echo "$*" >>"$FIXTURE/builds"
            echo "[INFO] chatter"
            if [[ -e core/src/main/Broken.java ]]; then
              echo "[ERROR] $PWD/core/src/main/Broken.java:[1,1] class expected"
              exit 1
            fi
            sleep "${BUILD_SECONDS:-0}"
            mkdir -p cli/target/lib
            cp "$FIXTURE/classes.jar" cli/target/pagelab-cli-1.jar
            if [[ $* == *-Pspark* ]]; then
              mkdir -p spark/target/lib
              mv cli/target/pagelab-cli-1.jar spark/target/lib
              touch cli/target/pagelab-cli-1.jar
            fi
            """;

    private final Map<String, String> environment = new HashMap<>();

    @TempDir
    Path fixture;

    private Path checkout;
    private Path launcher;
    private List<String> arguments = List.of("--version");

    @BeforeEach
    void createCheckout() throws IOException {
        checkout = fixture.resolve("my checkout [1]");
        for (String script : List.of("pagelab", "lib/common.sh", "lib/build.sh", "lib/jvm.options")) {
            Path copy = checkout.resolve("scripts").resolve(script);
            Files.createDirectories(copy.getParent());
            Files.copy(Path.of("../scripts", script), copy, StandardCopyOption.COPY_ATTRIBUTES);
        }
        for (String source : List.of("pom.xml", ".mvn/jvm.config", "core/pom.xml", "core/src/main/A b.java")) {
            write(checkout.resolve(source), "one");
        }
        writeProgram(fixture.resolve("bin/mvn"), MAVEN);
        writeJarOfThisClassPath(fixture.resolve("classes.jar"));
        Files.createFile(fixture.resolve("builds"));
        launcher = Files.createSymbolicLink(fixture.resolve("bin/link"), Path.of("../my checkout [1]/scripts/pagelab"));
        environment.put("FIXTURE", fixture.toString());
        environment.put("PATH", fixture.resolve("bin") + File.pathSeparator + System.getenv("PATH"));
        environment.put("JAVA_HOME", System.getProperty("java.home"));
    }

    private static void write(Path file, String content) throws IOException {
        Files.createDirectories(file.getParent());
        Files.writeString(file, content);
    }

    private static void writeProgram(Path file, String content) throws IOException {
        write(file, content);
        assertThat(file.toFile().setExecutable(true)).isTrue();
    }

    private static void writeJarOfThisClassPath(Path jar) throws IOException {
        Manifest manifest = new Manifest();
        manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
        String entries = Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
                .map(entry -> Path.of(entry).toUri().toString())
                .collect(Collectors.joining(" "));
        manifest.getMainAttributes().put(Attributes.Name.CLASS_PATH, entries);
        new JarOutputStream(Files.newOutputStream(jar), manifest).close();
    }

    private Path oldJdk() throws IOException {
        write(fixture.resolve("jdk 17/release"), "JAVA_VERSION=\"17.0.15\"\n");
        writeProgram(fixture.resolve("jdk 17/bin/javac"), "");
        return fixture.resolve("jdk 17");
    }

    private Process start() throws IOException {
        ProcessBuilder builder = new ProcessBuilder(launcher.toString()).directory(fixture.toFile());
        builder.command().addAll(arguments);
        builder.environment().keySet().removeIf(name -> name.startsWith("PAGELAB_"));
        builder.environment().putAll(environment);
        return builder.start();
    }

    private Finished launch() throws Exception {
        return Finished.await(start());
    }

    private List<String> builds() throws IOException {
        return Files.readAllLines(fixture.resolve("builds"));
    }

    private void assertRunsAfterBuilds(int count) throws Exception {
        Finished finished = launch();
        assertThat(finished.out()).as(finished.err()).startsWith("pagelab ").hasLineCount(1);
        assertThat(builds()).hasSize(count);
    }

    private void assertFails(String cause) throws Exception {
        Finished finished = launch();
        assertThat(finished.err()).contains(cause);
        assertThat(finished.exitCode()).isEqualTo(4);
        assertThat(finished.out()).isEmpty();
    }

    @Test
    void sparkIsBuiltOnlyOnRequestAndThenTakesThePlaceOfTheOtherJars() throws Exception {
        assertRunsAfterBuilds(1);
        arguments = List.of("replay", "--spark=local", "--version");
        assertRunsAfterBuilds(2);

        assertThat(builds()).map(build -> build.contains("-Pspark")).containsExactly(false, true);
    }

    @Test
    void buildsOnlyWhenTheSourcesChange() throws Exception {
        assertThat(launch().err()).startsWith("pagelab: building").hasLineCount(1);
        write(checkout.resolve("core/target/other.jar"), "from a plain Maven build");
        write(checkout.resolve("core/src/test/ATest.java"), "no part of the product");
        assertThat(launch().err()).isEmpty();

        write(checkout.resolve("core/src/main/A b.java"), "two");
        assertRunsAfterBuilds(2);
        Files.delete(checkout.resolve("core/src/main/A b.java"));
        assertRunsAfterBuilds(3);
        assertThat(checkout.resolve("target/launcher").toFile().listFiles(File::isDirectory))
                .hasSize(1);
    }

    @Test
    void aBuildInUseOutlivesTheNextOne() throws Exception {
        assertRunsAfterBuilds(1);
        File first = checkout.resolve("target/launcher").toFile().listFiles(File::isDirectory)[0];
        write(first.toPath().resolve("users/" + ProcessHandle.current().pid()), "");

        write(checkout.resolve("pom.xml"), "two");

        assertRunsAfterBuilds(2);
        assertThat(first).isDirectory();
    }

    @Test
    @Tag("slow")
    void twoLaunchersShareOneBuildEvenAfterAKilledOne() throws Exception {
        Process dead = new ProcessBuilder("true").start();
        dead.waitFor();
        Path builds = Files.createDirectories(checkout.resolve("target/launcher"));
        Files.createSymbolicLink(builds.resolve("lock"), Path.of(Long.toString(dead.pid())));
        environment.put("BUILD_SECONDS", "1");

        Process first = start();
        while (builds().isEmpty() && first.isAlive()) {
            Thread.sleep(20);
        }
        assertRunsAfterBuilds(1);
        assertThat(Finished.await(first).exitCode()).isZero();
    }

    @Test
    void aFailedBuildNamesItsCauseAndNeverRunsOlderCode() throws Exception {
        assertRunsAfterBuilds(1);
        write(checkout.resolve("core/src/main/Broken.java"), "}");

        assertFails(checkout.toRealPath() + "/core/src/main/Broken.java:[1,1] class expected");
    }

    @Test
    void muninnCanBeLeftOut() throws Exception {
        assertRunsAfterBuilds(1);
        environment.put("PAGELAB_MUNINN", "0");
        assertRunsAfterBuilds(2);

        assertThat(builds().get(0)).contains("-Pmuninn");
        assertThat(builds().get(1)).doesNotContain("-Pmuninn");
    }

    @Test
    void anOldJavaHomeIsPassedOverButAnExplicitChoiceIsFinal() throws Exception {
        environment.put("JAVA_HOME", oldJdk().toString());
        Files.createSymbolicLink(fixture.resolve("bin/java"), Path.of(System.getProperty("java.home"), "bin", "java"));
        assertRunsAfterBuilds(1);

        environment.put("PAGELAB_JAVA_HOME", oldJdk().toString());
        assertFails("jdk 17, which is not a JDK 25 or newer");
    }

    @Test
    void aMissingMavenIsNamed() throws Exception {
        Path tools = Files.createDirectory(fixture.resolve("tools"));
        for (String tool : "bash readlink dirname sed find sort tr xargs cksum".split(" ")) {
            Path real = Files.exists(Path.of("/usr/bin", tool)) ? Path.of("/usr/bin", tool) : Path.of("/bin", tool);
            Files.createSymbolicLink(tools.resolve(tool), real);
        }
        environment.put("PATH", tools.toString());

        assertFails("no mvn on PATH");
    }

    @Test
    void tmpdirIsTheTemporaryFolder() throws Exception {
        Path folder = Files.createDirectory(fixture.resolve("my scratch"));
        environment.put("TMPDIR", folder.toString());
        environment.put("PAGELAB_JAVA_OPTS", "-XshowSettings:properties");

        assertThat(launch().err()).contains("java.io.tmpdir = " + folder + "\n");
    }

    @Test
    void javaOptionsReachTheJvmAndBadOnesAreNoFinding() throws Exception {
        environment.put("PAGELAB_JAVA_OPTS", "-Xmx99m -XshowSettings:properties -Dsome.option=*");
        assertThat(launch().err()).contains("some.option = *");

        environment.put("PAGELAB_JAVA_OPTS", "-Xnonsense");
        assertFails("Unrecognized option: -Xnonsense");
    }
}
