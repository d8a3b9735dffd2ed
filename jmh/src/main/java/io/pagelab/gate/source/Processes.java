package io.pagelab.gate.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.apache.commons.io.input.ReversedLinesFileReader;

/** What builds and hosts have in common as child processes. */
public final class Processes {
    private static final Duration EXIT_PATIENCE = Duration.ofSeconds(1);
    private static final int LINES_READ = 200;
    private static final int LINES_QUOTED = 3;
    private static final int QUOTE_LENGTH = 600;
    private static final Pattern COMPLAINT = Pattern.compile("(?i)error|exception|fatal|unrecognized|not found");
    private static final Pattern COLOUR = Pattern.compile("\\e\\[[0-9;]*m");

    private Processes() {}

    /** Runs a command to its end, with no input. If this thread is interrupted, the command is ended. */
    static int run(ProcessBuilder command) throws IOException, InterruptedException {
        Process process = command.start();
        try {
            process.getOutputStream().close();
            return process.waitFor();
        } finally {
            end(process);
        }
    }

    /** Kills a process and all that it started. */
    public static void end(Process process) {
        List<ProcessHandle> family = new ArrayList<>(process.descendants().toList());
        family.addFirst(process.toHandle());
        family.forEach(ProcessHandle::destroyForcibly);
        // Bounded, since an orphan lingers for good in a container whose first process reaps nothing.
        process.onExit().join();
        CompletableFuture.allOf(family.stream().map(ProcessHandle::onExit).toArray(CompletableFuture<?>[]::new))
                .completeOnTimeout(null, EXIT_PATIENCE.toMillis(), TimeUnit.MILLISECONDS)
                .join();
    }

    /** The first complaints near the end of a log, or else its last lines, as one line. */
    public static String gistOf(Path log) throws IOException {
        List<String> lines;
        try (var reader =
                ReversedLinesFileReader.builder().setPath(log).setCharset(UTF_8).get()) {
            lines = reader.readLines(LINES_READ).reversed().stream()
                    .map(line -> COLOUR.matcher(line).replaceAll("").strip())
                    .filter(line -> !line.isEmpty())
                    .toList();
        }
        List<String> complaints = lines.stream()
                .filter(COMPLAINT.asPredicate())
                .limit(LINES_QUOTED)
                .toList();
        String gist = String.join(
                " | ",
                complaints.isEmpty()
                        ? lines.subList(Math.max(0, lines.size() - LINES_QUOTED), lines.size())
                        : complaints);
        return gist.isEmpty() ? "it printed nothing" : gist.substring(0, Math.min(gist.length(), QUOTE_LENGTH));
    }
}
