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
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/** Both sides, built and ready to fork. */
record Stage(Build baseline, Build candidate, Duet duet, Map<Role, List<String>> forkFlags, List<String> warnings) {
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
                forking.manner());
        Map<Role, List<String>> flags = new EnumMap<>(Role.class);
        for (Role role : Role.values()) {
            flags.put(role, flagsFor(role, scratch, forking.jvmFlags()));
        }
        return new Stage(baseline, candidate, duet, flags, warnings);
    }

    List<String> flagsOf(Role role) {
        return Objects.requireNonNull(forkFlags.get(role));
    }

    /**
     * A fork that is killed or crashes leaves nothing outside the scratch folder. Each side has a temporary folder of
     * its own, since a benchmark does not expect to run twice at once.
     */
    private static List<String> flagsFor(Role role, Path scratch, List<String> usersFlags) throws IOException {
        List<String> flags = new ArrayList<>(List.of(
                "-Djava.io.tmpdir="
                        + Files.createDirectory(
                                scratch.resolve("tmp-" + role.word().charAt(0))),
                // After each fork JMH would wait half a minute for a thread that the benchmark left running.
                "-Djmh.shutdownTimeout=1",
                "-Djmh.shutdownTimeout.step=1",
                "-XX:+PerfDisableSharedMem",
                "-XX:-CreateCoredumpOnCrash",
                "-XX:ErrorFile=" + scratch.resolve("crash.log")));
        flags.addAll(usersFlags);
        return flags;
    }
}
