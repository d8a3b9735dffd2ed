package io.pagelab.gate;

import io.pagelab.gate.fork.Duet;
import io.pagelab.gate.fork.Role;
import io.pagelab.gate.fork.Side;
import io.pagelab.gate.source.Build;
import io.pagelab.gate.source.Builder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/**
 * Both sides, built and ready to fork.
 *
 * @param forkFlags for the JVMs of both sides
 */
record Stage(Build baseline, Build candidate, Duet duet, List<String> forkFlags, List<String> warnings) {
    /** Starts no process that outlasts the call. */
    static Stage set(GateRequest request, Path scratch, Consumer<String> progress)
            throws IOException, InterruptedException {
        Builder builder = new Builder(request.recipe(), scratch);
        // Both names are checked before either is built.
        Builder.Source before = builder.find(request.baseline());
        Builder.Source after = builder.find(Objects.requireNonNullElse(request.candidate(), request.baseline()));
        Build baseline = builder.build(before, progress);
        Build candidate = builder.build(after, progress);

        List<String> warnings = new ArrayList<>(builder.warnings());
        if (!request.calibrates() && baseline.checksum().equals(candidate.checksum())) {
            warnings.add("Both sides are the same code.");
        }
        GateRequest.Forking forking = request.forking();
        Path javaHome = request.recipe().javaHome();
        Duet duet = new Duet(
                new Side(Role.BASELINE, baseline, javaHome, scratch, forking.turnLimit()),
                new Side(Role.CANDIDATE, candidate, javaHome, scratch, forking.turnLimit()),
                new SplittableRandom(forking.seed()),
                forking.lockStep());
        // A fork that is killed or crashes then leaves nothing outside the scratch folder.
        List<String> flags = new ArrayList<>(List.of(
                "-Djava.io.tmpdir=" + Files.createDirectory(scratch.resolve("tmp")),
                "-XX:+PerfDisableSharedMem",
                "-XX:-CreateCoredumpOnCrash",
                "-XX:ErrorFile=" + scratch.resolve("crash.log")));
        flags.addAll(forking.jvmFlags());
        return new Stage(baseline, candidate, duet, flags, warnings);
    }
}
