package io.pagelab.bench.fork;

import io.pagelab.bench.cache.CacheSettings;
import io.pagelab.bench.cache.Implementation;
import io.pagelab.replay.child.ClassPaths;
import io.pagelab.replay.child.ObjectFiles;
import io.pagelab.replay.plugin.Plugins;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.openjdk.jmh.runner.CompilerHints;
import org.openjdk.jmh.util.Utils;

/** The command line of a fork. Its flags name no absolute path, so that the results of two runs list the same flags. */
final class ForkCommand {
    private static final String HINTS_FILE = "compiler-hints";

    private static final long HEAP_MEBIBYTES = 512;
    private static final List<String> JVM_ARGUMENTS = List.of(
            "--enable-native-access=ALL-UNNAMED",
            "--sun-misc-unsafe-memory-access=allow",
            "-Dstdout.encoding=UTF-8",
            "-Dstderr.encoding=UTF-8",
            // Nothing is left outside the fork's folder, JMH's lock included, and a crash report joins the log.
            "-Djava.io.tmpdir=.",
            "-XX:+PerfDisableSharedMem",
            "-XX:-CreateCoredumpOnCrash",
            "-XX:+ErrorFileToStdout",
            // What JMH gives its own forks.
            "-XX:+UnlockDiagnosticVMOptions",
            "-XX:+UnlockExperimentalVMOptions",
            "-DcompilerBlackholesEnabled=true",
            "-XX:CompileCommandFile=" + HINTS_FILE);

    /** JMH adds these to the generated hints, but only in a file outside our folder. */
    private static final List<String> BLACKHOLE_HINTS = List.of(
            "quiet",
            "inline,org/openjdk/jmh/infra/Blackhole.consume",
            "dontinline,org/openjdk/jmh/infra/Blackhole.consumeCPU",
            "blackhole,org/openjdk/jmh/infra/Blackhole.consumeCompiler");

    private ForkCommand() {}

    /** Writes what the fork reads into its folder, and returns the way to start it. */
    static ProcessBuilder prepare(ForkJob job, ForkFiles files, int pages) throws IOException {
        ObjectFiles.write(files.job(), job);
        Files.write(files.folder().resolve(HINTS_FILE), compilerHints());
        List<String> command = new ArrayList<>();
        command.add(Utils.getCurrentJvm());
        Implementation implementation =
                Implementation.named(job.variant().impl()).orElseThrow();
        long frames = CacheSettings.framesFor(pages, job.variant().resident());
        long heap = HEAP_MEBIBYTES + ((frames * implementation.heapPerFrame()) >> 20);
        command.addAll(List.of("-Xms" + heap + "m", "-Xmx" + heap + "m"));
        command.addAll(JVM_ARGUMENTS);
        command.addAll(implementation.jvmArguments());
        if (!job.profilers().isEmpty()) {
            command.add("-XX:+DebugNonSafepoints"); // Or samples would miss inlined methods.
        }
        command.addAll(List.of("-cp", ClassPaths.join(List.of(), ClassPaths.own()), ForkMain.class.getName()));
        Plugins.jars().forEach(jar -> command.add(jar.toString()));
        return new ProcessBuilder(command)
                .directory(files.folder().toFile())
                .redirectOutput(files.log().toFile());
    }

    static List<String> compilerHints() {
        return Stream.concat(BLACKHOLE_HINTS.stream(), CompilerHints.defaultList().get().stream())
                .toList();
    }
}
