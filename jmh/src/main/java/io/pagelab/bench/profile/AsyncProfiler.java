package io.pagelab.bench.profile;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import one.profiler.AsyncProfilerLoader;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.util.Utils;

/** A copy of async-profiler that has been seen to start on this machine. Any thread may call any method. */
public final class AsyncProfiler {
    public static final List<String> EVENTS = List.of("cpu", "alloc", "wall");

    /** JMH splits its options at semicolons, the JVM at an equals sign, and async-profiler reads commas and percents. */
    private static final Pattern SEPARATORS = Pattern.compile("[;=,%]");

    private static final long SAMPLE_NANOS = 1_000_000;
    private static final int TRIAL_SECONDS = 60;

    private static byte @Nullable [] libraryBytes;

    private final Path home;
    private final Path library;
    private final String event;

    private AsyncProfiler(Path home, Path library, String event) {
        this.home = home;
        this.library = library;
        this.event = event;
    }

    /**
     * Extracts the library under {@code scratch}, which must outlive the forks, and tries it in a short JVM.
     *
     * @param event one of {@link #EVENTS}
     * @throws IOException with the cause, if this machine cannot sample that event
     */
    public static AsyncProfiler prepare(Path scratch, String event) throws IOException, InterruptedException {
        if (!EVENTS.contains(event)) {
            throw new IllegalArgumentException("'" + event + "' is not one of " + String.join(", ", EVENTS));
        }
        Path home = Files.createTempDirectory(Files.createDirectories(scratch.toAbsolutePath()), "profiler");
        if (SEPARATORS.matcher(home.toString()).find()) {
            throw new IOException("async-profiler cannot run from " + scratch + ", whose path holds one of ; = , %."
                    + " Name another temporary folder, as in PAGELAB_JAVA_OPTS=-Djava.io.tmpdir=/tmp");
        }
        Path library = Files.write(home.resolve(System.mapLibraryName("asyncProfiler")), extract(home));
        String refusal = "";
        for (String candidate : event.equals("cpu") ? List.of("cpu", "ctimer", "itimer") : List.of(event)) {
            AsyncProfiler profiler = new AsyncProfiler(home, library, candidate);
            refusal = profiler.tryOut().orElse("");
            if (refusal.isEmpty()) {
                return profiler;
            }
        }
        throw new IOException("async-profiler cannot sample " + event + " here: " + refusal);
    }

    /** What is really sampled: the event asked for, or a timer in place of {@code cpu}. */
    public String event() {
        return event;
    }

    /** What to tell the user if a timer stands in for perf events. */
    public Optional<String> note() {
        return EVENTS.contains(event)
                ? Optional.empty()
                : Optional.of("Perf events are not available here, so the profiles were sampled with " + event
                        + ", a timer that sees no kernel frames.");
    }

    /**
     * The value for JMH's {@code -prof}, to be passed as one argument. A fork overwrites the stacks of an earlier fork
     * of the same row, so give each its own folder.
     */
    public String jmhProfilerOption(Path dir) {
        String interval = event.equals("alloc") ? "" : ";interval=" + SAMPLE_NANOS;
        return "async:libPath=" + library + ";event=" + event + interval + ";output=collapsed;dir=" + plainPathTo(dir);
    }

    /**
     * Sums the stacks that forks have left anywhere under {@code dir}.
     *
     * @throws IOException with the cause, if there is no sample
     */
    public Stacks read(Path dir) throws IOException {
        Stacks stacks = readAny(dir);
        if (stacks.samples() == 0) {
            throw new IOException("async-profiler took no " + event + " sample: "
                    + (event.equals("alloc")
                            ? "the benchmark allocates too little to be sampled"
                            : "the measurement was too short, or the benchmark only waits; try the event wall"));
        }
        return stacks;
    }

    /** As {@link #read}, where it is no fault to have no sample. */
    public Stacks readAny(Path dir) throws IOException {
        List<Path> files = List.of();
        if (Files.isDirectory(dir)) {
            try (Stream<Path> all = Files.walk(dir)) {
                files = all.filter(file -> file.endsWith("collapsed-" + event + ".csv"))
                        .toList();
            }
        }
        if (files.isEmpty()) {
            throw new IOException("async-profiler left no profile in " + dir + ": no fork reached its last iteration");
        }
        return Stacks.read(files);
    }

    /** The loader extracts only once in a JVM, and by the next call that folder may be gone. */
    private static synchronized byte[] extract(Path home) throws IOException {
        if (libraryBytes == null) {
            try {
                AsyncProfilerLoader.setExtractionDirectory(home);
                libraryBytes = Files.readAllBytes(AsyncProfilerLoader.getAsyncProfilerPath());
            } catch (IllegalStateException e) {
                throw new IOException("async-profiler is not available: " + e.getMessage(), e);
            }
        }
        return libraryBytes;
    }

    /** Returns why a JVM did not start with this event, if it did not. */
    private Optional<String> tryOut() throws IOException, InterruptedException {
        // Asked for cpu, async-profiler would itself fall back to a timer, and say nothing.
        String exact = event.equals("cpu") ? "cpu-clock" : event;
        Path log = home.resolve("trial.log");
        Process trial = new ProcessBuilder(
                        Utils.getCurrentJvm(),
                        "-agentpath:" + library + "=start,event=" + exact,
                        "-XX:-UsePerfData",
                        "--version")
                .directory(home.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            if (!trial.waitFor(TRIAL_SECONDS, TimeUnit.SECONDS)) {
                return Optional.of("a trial JVM hung");
            }
        } finally {
            trial.destroyForcibly();
        }
        String output = new String(Files.readAllBytes(log), StandardCharsets.UTF_8);
        return trial.exitValue() == 0 && !output.contains("[ERROR]")
                ? Optional.empty()
                : Optional.of("a trial JVM said: "
                        + String.join(" ", output.lines().limit(3).toList()));
    }

    private Path plainPathTo(Path dir) {
        try {
            Path folder = Files.createDirectories(dir.toAbsolutePath());
            return SEPARATORS.matcher(folder.toString()).find()
                    ? Files.createSymbolicLink(
                            Files.createTempDirectory(home, "link").resolve("stacks"), folder)
                    : folder;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
