package io.pagelab.fork;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;
import org.jspecify.annotations.Nullable;

/**
 * A child JVM, whose main class follows its {@link Parent}, and its temporary folder. One thread uses it; a shutdown hook
 * may end it at any time, and then its methods throw {@link InterruptedException}. Every use of the folder holds this
 * object's monitor, so none comes after the hook has removed it.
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

    private final Path folder;
    private final Thread shutdownHook = new Thread(this::removeAtShutdown, "child-clean-up");
    private @Nullable Process process;

    private boolean removed;

    /** {@code purpose} is a word for the folder's name. */
    public ChildJvm(String purpose) throws IOException, InterruptedException {
        folder = Files.createTempDirectory("pagelab-" + purpose + "-").toAbsolutePath();
        try {
            Runtime.getRuntime().addShutdownHook(shutdownHook);
        } catch (IllegalStateException _) {
            remove();
            throw stopped();
        }
    }

    /** The class path of this JVM. */
    public static List<Path> ownClassPath() {
        return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .map(Path::of)
                .toList();
    }

    public synchronized void start(List<String> jvmArguments, List<Path> classPath, Class<?> main, Serializable job)
            throws IOException, InterruptedException {
        requireFolder();
        new Letters(folder).write(job);
        String entries = classPath.stream()
                .map(entry -> entry.toAbsolutePath().toString())
                .collect(Collectors.joining(File.pathSeparator));
        List<String> command = new ArrayList<>(List.of(JAVA.toString()));
        command.addAll(JVM_ARGUMENTS);
        command.addAll(jvmArguments);
        command.addAll(List.of("-cp", entries, main.getName()));
        process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve(LOG).toFile())
                .start();
    }

    /** Whether the child ended within that time. */
    public boolean waitFor(Duration time) throws InterruptedException {
        return Objects.requireNonNull(process).waitFor(time);
    }

    /** Of a child that has ended. Ctrl-C may reach it before it reaches this JVM. */
    public int exitCode() throws InterruptedException {
        int code = Objects.requireNonNull(process).exitValue();
        if (code == EXIT_ON_CTRL_C) {
            throw stopped();
        }
        return code;
    }

    /** The last letter of this type that the child {@linkplain Parent#tell told}. */
    public synchronized <T> Optional<T> letter(Class<T> type) throws IOException, InterruptedException {
        requireFolder();
        return new Letters(folder).read(type);
    }

    /** The last lines that the child printed, without blank ones. */
    public synchronized List<String> lastLines() throws IOException, InterruptedException {
        requireFolder();
        Path log = folder.resolve(LOG);
        return lines(log, Math.max(0, Files.size(log) - MOST_BYTES_READ));
    }

    /** The first lines of the report that HotSpot writes when it crashes; none if it has not. */
    public synchronized List<String> crashReport() throws IOException, InterruptedException {
        requireFolder();
        Path report =
                folder.resolve("hs_err_pid" + Objects.requireNonNull(process).pid() + ".log");
        return Files.exists(report) ? lines(report, 0) : List.of();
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

    private void requireFolder() throws InterruptedException {
        if (removed) {
            throw stopped();
        }
    }

    private static InterruptedException stopped() {
        return new InterruptedException("the run was stopped");
    }

    /** The child ends its own children if it can, since only it can wait for them. */
    private void endProcesses(Process child) throws IOException {
        child.getOutputStream().close();
        child.onExit().completeOnTimeout(child, STOP_SECONDS, TimeUnit.SECONDS).join();
        child.destroyForcibly().onExit().join();
        ProcessHandle.allProcesses().filter(this::isOurFork).forEach(ProcessHandle::destroyForcibly);
    }

    /**
     * The children of a child that has died cannot be listed, and an earlier list may miss one. On a system that does
     * not show working folders, such an orphan ends by its own timer.
     */
    private boolean isOurFork(ProcessHandle other) {
        try {
            Path shown = Path.of("/proc", Long.toString(other.pid()));
            return Files.isSameFile(shown.resolve("cwd"), folder) && Files.isSameFile(shown.resolve("exe"), JAVA);
        } catch (IOException _) {
            return false;
        }
    }

    private synchronized void remove() throws IOException {
        if (removed) {
            return;
        }
        removed = true;
        if (process != null) {
            endProcesses(process);
        }
        if (Files.exists(folder)) {
            PathUtils.deleteDirectory(folder);
        }
    }

    private void removeAtShutdown() {
        try {
            remove();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() throws IOException {
        remove();
        try {
            Runtime.getRuntime().removeShutdownHook(shutdownHook);
        } catch (IllegalStateException _) {
            // The JVM is shutting down, and the hook will find nothing to do.
        }
    }
}
