package io.pagelab.gate.fork;

import io.pagelab.gate.source.Build;
import io.pagelab.gate.source.Processes;
import io.pagelab.lockstep.Host;
import io.pagelab.lockstep.Link;
import io.pagelab.replay.child.ClassPaths;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** The JVM of one {@link Host}, and the switchboard that it calls. */
record HostProcess(Process process, Switchboard switchboard) implements Closeable {
    /** Posted when the process has exited. */
    record Exited(int status) {}

    /** The host only starts forks, and should take as little of the machine from them as it can. */
    private static final List<String> FLAGS = List.of(
            "-XX:+IgnoreUnrecognizedVMOptions",
            "-XX:TieredStopAtLevel=1",
            "-XX:+PerfDisableSharedMem",
            "-Djmh.ignoreLock=true");

    static HostProcess start(Build build, Path javaHome, Path scratch, Path log) throws IOException {
        ProcessBuilder command = new ProcessBuilder(javaHome.resolve("bin/java").toString())
                .directory(build.folder().toFile())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()));
        command.command().addAll(FLAGS);
        command.command().addAll(List.of("-Djava.io.tmpdir=" + scratch, "-cp", classPath(build), Host.class.getName()));
        Switchboard switchboard = new Switchboard();
        try {
            command.environment().put(Link.GATE_VARIABLE, switchboard.address());
            Process process = command.start();
            var _ = process.onExit().thenRun(() -> switchboard.post(new Exited(process.exitValue())));
            return new HostProcess(process, switchboard);
        } catch (IOException e) {
            switchboard.close();
            throw e;
        }
    }

    /** Ours comes first, because a build of pagelab brings a host of its own. */
    private static String classPath(Build build) {
        return ClassPaths.join(List.of(ClassPaths.entryOf(Host.class)), build.classPath());
    }

    @Override
    public void close() {
        Processes.end(process);
        switchboard.close();
    }
}
