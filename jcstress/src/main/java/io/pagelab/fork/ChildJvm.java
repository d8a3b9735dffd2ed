package io.pagelab.fork;

import io.pagelab.replay.child.ClassPaths;
import io.pagelab.replay.child.ScratchFolder;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A child JVM, whose main class follows its {@link Parent}, and its temporary folder. One thread uses it; a shutdown hook
 * may end it at any time, and then its methods throw {@link InterruptedException}.
 */
public final class ChildJvm implements Closeable {
    private static final long STOP_SECONDS = 5;
    private static final int EXIT_ON_CTRL_C = 130;
    private static final int MOST_BYTES_READ = 64 << 10;
    private static final String LOG = "log";
    private static final Path JAVA = Path.of(System.getProperty("java.home"), "bin", "java");

    /** JCStress hands these on to its forks. They keep every file inside the folder. */
    private static final List<String> JVM_ARGUMENTS = List.of(
            "-Djava.io.tmpdir=.",
            "-Djna.tmpdir=.",
            "--enable-native-access=ALL-UNNAMED",
            "-XX:-UsePerfData",
            "-XX:-CreateCoredumpOnCrash",
            "--sun-misc-unsafe-memory-access=allow");

    private final ScratchFolder folder;
    private @Nullable Process process;

    /** {@code purpose} is a word for the folder's name. */
    public ChildJvm(String purpose) throws IOException {
        folder = new ScratchFolder(purpose, this::endProcesses);
    }

    /** {@code classPathFirst} comes before this JVM's class path. */
    public void start(List<String> jvmArguments, List<Path> classPathFirst, Class<?> main, Serializable job)
            throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(JAVA.toString()));
        command.addAll(JVM_ARGUMENTS);
        command.addAll(jvmArguments);
        command.addAll(List.of("-cp", ClassPaths.join(classPathFirst, ClassPaths.own()), main.getName()));
        synchronized (folder) {
            new Letters(folder.path()).write(job);
            process = new ProcessBuilder(command)
                    .directory(folder.path().toFile())
                    .redirectErrorStream(true)
                    .redirectOutput(folder.path().resolve(LOG).toFile())
                    .start();
        }
    }

    /** Whether the child ended within that time. */
    public boolean waitFor(Duration time) throws InterruptedException {
        return Objects.requireNonNull(process).waitFor(time);
    }

    /** Of a child that has ended. Ctrl-C may reach it before it reaches this JVM. */
    public int exitCode() throws InterruptedException {
        int code = Objects.requireNonNull(process).exitValue();
        if (code == EXIT_ON_CTRL_C) {
            throw new InterruptedException("the run was stopped");
        }
        return code;
    }

    /** The last letter of this type that the child {@linkplain Parent#tell told}. */
    public <T> Optional<T> letter(Class<T> type) throws IOException, InterruptedException {
        synchronized (folder) {
            return new Letters(folder.path()).read(type);
        }
    }

    /** The last lines that the child printed, without blank ones. */
    public List<String> lastLines() throws IOException, InterruptedException {
        synchronized (folder) {
            Path log = folder.path().resolve(LOG);
            return lines(log, Math.max(0, Files.size(log) - MOST_BYTES_READ));
        }
    }

    /** The first lines of the report that HotSpot writes when it crashes; none if it has not. */
    public List<String> crashReport() throws IOException, InterruptedException {
        long pid = Objects.requireNonNull(process).pid();
        synchronized (folder) {
            Path report = folder.path().resolve("hs_err_pid" + pid + ".log");
            return Files.exists(report) ? lines(report, 0) : List.of();
        }
    }

    private static List<String> lines(Path file, long from) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            in.skipNBytes(from);
            return new String(in.readNBytes(MOST_BYTES_READ), StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> !line.isBlank())
                    .toList();
        }
    }

    /** The child ends its own children if it can, since only it can wait for them. */
    private void endProcesses(Path home) throws IOException {
        Process child = process;
        if (child == null) {
            return;
        }
        child.getOutputStream().close();
        child.onExit().completeOnTimeout(child, STOP_SECONDS, TimeUnit.SECONDS).join();
        child.destroyForcibly().onExit().join();
        ProcessHandle.allProcesses().filter(other -> isForkIn(home, other)).forEach(ProcessHandle::destroyForcibly);
    }

    /**
     * The children of a child that has died cannot be listed, and an earlier list may miss one. On a system that does
     * not show working folders, such an orphan ends by its own timer.
     */
    private static boolean isForkIn(Path home, ProcessHandle other) {
        try {
            Path shown = Path.of("/proc", Long.toString(other.pid()));
            return Files.isSameFile(shown.resolve("cwd"), home) && Files.isSameFile(shown.resolve("exe"), JAVA);
        } catch (IOException _) {
            return false;
        }
    }

    @Override
    public void close() throws IOException {
        folder.close();
    }
}
