package io.pagelab.bench.profile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.pagelab.bench.profile.DifferentialFlameGraph.Growth;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openjdk.jmh.util.Utils;

class ProfileTest {
    private static final String HOSTILE = "</script><!--<script><img src=x onerror=alert(1)>'\\ é";

    @TempDir
    Path folder;

    private Stacks stacks(String... lines) throws IOException {
        return Stacks.read(List.of(Files.write(folder.resolve("stacks"), List.of(lines))));
    }

    private String run(List<String> command) throws IOException, InterruptedException {
        Path log = folder.resolve("log");
        Process process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            assertThat(process.waitFor())
                    .as(() -> "exit code of " + command.getFirst())
                    .isZero();
        } finally {
            process.destroyForcibly();
        }
        return Files.readString(log);
    }

    @Test
    void aRealForkIsProfiledWhateverItsFoldersAreCalled() throws Exception {
        AsyncProfiler profiler = AsyncProfiler.prepare(folder.resolve("with space"), "cpu");
        Path dir = folder.resolve("size=1,b; 100%p");
        List<String> command =
                new ArrayList<>(List.of(Utils.getCurrentJvm(), "-cp", System.getProperty("java.class.path")));
        command.addAll(List.of(
                "-Djmh.ignoreLock=true org.openjdk.jmh.Main PageAccess.read$ -f 1 -wi 0 -i 2 -r 300ms -foe true -prof"
                        .split(" ")));
        command.add(profiler.jmhProfilerOption(dir));

        run(command);

        Stacks stacks = profiler.read(dir);
        assertThat(stacks.collapsed(stacks.samples())).contains("PageAccess.read");
        assertThat(profiler.note().isPresent()).isEqualTo(!profiler.event().equals("cpu"));
        assertThat(DifferentialFlameGraph.render("same", stacks, stacks).grown())
                .isEmpty();
    }

    @Test
    void aMissingOrEmptyProfileNamesItsCause() throws Exception {
        AsyncProfiler profiler = AsyncProfiler.prepare(folder, "alloc");

        assertThatIOException().isThrownBy(() -> profiler.read(folder)).withMessageContaining("no fork reached");
        Files.createFile(folder.resolve("collapsed-alloc.csv"));
        assertThatIOException().isThrownBy(() -> profiler.read(folder)).withMessageContaining("allocates too little");
        Files.writeString(folder.resolve("collapsed-alloc.csv"), "main;a 1\nmain;cut");
        assertThatIOException().isThrownBy(() -> profiler.read(folder)).withMessageContaining("line 2");
    }

    @Test
    void aScratchFolderThatWouldSplitTheOptionIsRefused() {
        assertThatIOException()
                .isThrownBy(() -> AsyncProfiler.prepare(folder.resolve("a;b"), "wall"))
                .withMessageContaining("Name another temporary folder");
    }

    @Test
    void aLongerProfileOfTheSameWorkShowsNoDifference() throws IOException {
        DifferentialFlameGraph graph = DifferentialFlameGraph.render(
                "same",
                stacks("main;A$$Lambda.0x00007f0011223344.run 300", "main;B$$Lambda$7.0x0000000800c0a000.run 100"),
                stacks("main;A$$Lambda.0x00007e99aabbccdd.run 3000", "main;B$$Lambda$9.0x0000000800c0b000.run 1000"));

        assertThat(graph.grown()).isEmpty();
        assertThat(graph.html()).contains("const maxdiff = 0;").doesNotContain("d=U");
    }

    @Test
    void framesAreRankedByTheGrowthOfTheirOwnShareBeyondSamplingNoise() throws IOException {
        DifferentialFlameGraph graph = DifferentialFlameGraph.render(
                "slower",
                stacks("main;hash_[j] 100", "main;copy 800", "main;noise 100"),
                stacks(
                        "main;hash_[i] 100",
                        "main;other;hash_[j] 50",
                        "main;copy 240",
                        "main;noise 60",
                        "main;fresh 50",
                        "start_thread;CompileBroker::compiler_thread_loop;Compile::Optimize 400"));

        assertThat(graph.grown())
                .extracting(Growth::text)
                .containsExactly("hash: from 10.0% to 30.0%", "fresh: from 0.0% to 10.0%");
    }

    @Test
    void hostileNamesStayTextInABrowser() throws Exception {
        Optional<File> browser = Stream.of(
                        System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
                .map(path -> new File(path, "chromium"))
                .filter(File::canExecute)
                .findFirst();
        assumeTrue(browser.isPresent(), "Needs chromium on PATH");
        String html = DifferentialFlameGraph.render(
                        HOSTILE, stacks("main;a 900"), stacks("main;a 500", "main;" + HOSTILE + " 500"))
                .html();
        String probe = "<script>document.body.append('drawn:', levels[2].map(frame => frame.title).sort()[0])</script>";
        Path page = Files.writeString(folder.resolve("flame.html"), html + probe);

        List<String> command = new ArrayList<>(List.of(
                browser.orElseThrow().getPath(),
                "--headless",
                "--disable-gpu",
                "--disable-background-networking",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                "--user-data-dir=" + folder.resolve("browser"),
                "--dump-dom",
                page.toUri().toString()));
        if (System.getProperty("user.name").equals("root")) {
            command.add("--no-sandbox");
        }

        String dom = run(command);

        String text = HOSTILE.replace("<", "&lt;").replace(">", "&gt;");
        assertThat(dom)
                .contains("<h1>" + text + "</h1>", "<li>" + text, "drawn:" + text)
                .doesNotContain("<img");
    }
}
