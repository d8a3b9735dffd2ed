package io.pagelab.stress;

import io.pagelab.stress.HostFiles.Job;
import io.pagelab.stress.HostFiles.Standing;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;
import org.jspecify.annotations.Nullable;

/**
 * The child JVM that runs {@link HostMain}, and its temporary folder. One thread uses it; a shutdown hook may end it at
 * any time. Every use of the folder holds this object's monitor, so none comes after the hook has removed it.
 */
final class HostProcess implements Closeable {
    private static final long POLL_MILLIS = 250;
    private static final long STOP_SECONDS = 5;
    private static final int EXIT_ON_CTRL_C = 130;
    private static final Path JAVA = Path.of(System.getProperty("java.home"), "bin", "java");

    /** JCStress hands these on to its forks. They keep every file inside the folder. */
    private static final List<String> JVM_ARGUMENTS = List.of(
            "-Djava.io.tmpdir=.",
            "-Djna.tmpdir=.",
            "--enable-native-access=ALL-UNNAMED",
            "-XX:-UsePerfData",
            "-XX:-CreateCoredumpOnCrash",
            "--sun-misc-unsafe-memory-access=allow");

    private final HostFiles files;
    private final Thread shutdownHook = new Thread(this::removeAtShutdown, "stress-clean-up");
    private @Nullable Process host;

    private boolean removed;

    HostProcess() throws IOException {
        files = new HostFiles(Files.createTempDirectory("pagelab-stress-").toAbsolutePath());
        Runtime.getRuntime().addShutdownHook(shutdownHook);
    }

    synchronized void start(Path suiteRoot, Job job) throws IOException, InterruptedException {
        requireFolder();
        HostFiles.write(files.job(), job);
        List<String> command = new ArrayList<>();
        command.add(JAVA.toString());
        command.addAll(JVM_ARGUMENTS);
        command.addAll(List.of("-cp", classPath(suiteRoot), HostMain.class.getName()));
        host = new ProcessBuilder(command)
                .directory(files.folder().toFile())
                .redirectErrorStream(true)
                .redirectOutput(files.log().toFile())
                .start();
    }

    /** Waits for the end of the run that {@link #start} began. */
    List<Verdict> await(ObjDoubleConsumer<String> progress) throws IOException, InterruptedException {
        Process process = Objects.requireNonNull(host);
        int reported = -1;
        while (!process.waitFor(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
            Standing standing = look();
            if (standing != null && standing.forksDone() > reported && standing.forksDone() < standing.forks()) {
                reported = standing.forksDone();
                progress.accept(standing.running(), (double) reported / standing.forks());
            }
        }
        return collect(process);
    }

    private synchronized @Nullable Standing look() throws IOException, InterruptedException {
        requireFolder();
        return Files.exists(files.standing()) ? HostFiles.read(files.standing(), Standing.class) : null;
    }

    private synchronized List<Verdict> collect(Process process) throws IOException, InterruptedException {
        if (process.exitValue() == EXIT_ON_CTRL_C) {
            throw stopped();
        }
        Standing standing = look();
        String ending = "JCStress ended with exit code " + process.exitValue() + lastWords();
        if (standing == null) {
            throw new StressFailure("no stress test ran: " + ending);
        }
        return standing.verdicts().stream()
                .map(verdict -> Tally.explainIfUnfinished(verdict, ending))
                .toList();
    }

    private String lastWords() throws IOException {
        return new String(Files.readAllBytes(files.log()), StandardCharsets.UTF_8)
                .lines()
                .filter(line -> !line.isBlank())
                .reduce((_, later) -> later)
                .map(line -> " after \"" + line.strip() + "\"")
                .orElse("");
    }

    /** The suite comes first, because JCStress reads only the first list of tests that it finds. */
    private static String classPath(Path suiteRoot) {
        Stream<Path> own = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .map(Path::of);
        return Stream.concat(Stream.of(suiteRoot), own)
                .map(entry -> entry.toAbsolutePath().toString())
                .collect(Collectors.joining(File.pathSeparator));
    }

    private void requireFolder() throws InterruptedException {
        if (removed) {
            throw stopped();
        }
    }

    private static InterruptedException stopped() {
        return new InterruptedException("the stress tests were stopped");
    }

    /** The host ends its own forks if it can, since only it can wait for them. */
    private void endProcesses(Process process) throws IOException {
        process.getOutputStream().close();
        process.onExit()
                .completeOnTimeout(process, STOP_SECONDS, TimeUnit.SECONDS)
                .join();
        process.destroyForcibly().onExit().join();
        ProcessHandle.allProcesses().filter(this::isOurFork).forEach(ProcessHandle::destroyForcibly);
    }

    /**
     * The children of a host that has died cannot be listed, and an earlier list may miss one. On a system that does
     * not show working folders, such an orphan ends by its own timer.
     */
    private boolean isOurFork(ProcessHandle process) {
        try {
            Path shown = Path.of("/proc", Long.toString(process.pid()));
            return Files.isSameFile(shown.resolve("cwd"), files.folder())
                    && Files.isSameFile(shown.resolve("exe"), JAVA);
        } catch (IOException _) {
            return false;
        }
    }

    private synchronized void remove() throws IOException {
        if (removed) {
            return;
        }
        removed = true;
        if (host != null) {
            endProcesses(host);
        }
        if (Files.exists(files.folder())) {
            PathUtils.deleteDirectory(files.folder());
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
