package io.pagelab.bench;

import io.pagelab.bench.fork.ForkOutcome;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.results.format.ResultFormatFactory;
import org.openjdk.jmh.results.format.ResultFormatType;

/** Keeps jmh.json, jmh.log and the profiles. */
final class OutputFolder {
    private final Path results;
    private final Path log;

    /** Starts the log, so that a folder that cannot be written fails before the first fork. */
    OutputFolder(Path folder) throws IOException {
        Files.createDirectories(folder);
        results = folder.resolve("jmh.json");
        log = folder.resolve("jmh.log");
        Files.writeString(log, "Each section is a fresh JVM. JMH runs inside it, and so calls the run non-forked.\n");
    }

    void appendLog(String title, ForkOutcome outcome) throws IOException {
        String ending = outcome.failure() == null ? "" : "\nFAILED: " + outcome.failure() + "\n";
        Files.writeString(log, "\n=== " + title + "\n" + outcome.log() + ending, StandardOpenOption.APPEND);
    }

    void add(String fileName, String content) throws IOException {
        Files.writeString(results.resolveSibling(fileName), content);
    }

    /** A run that is stopped leaves a whole file, with the rows that it finished. */
    void replaceResults(List<RunResult> rows) throws IOException {
        // Through memory, since a PrintStream would hide a full disk.
        ByteArrayOutputStream json = new ByteArrayOutputStream();
        ResultFormatFactory.getInstance(ResultFormatType.JSON, new PrintStream(json, true, StandardCharsets.UTF_8))
                .writeOut(rows);
        Path partial = results.resolveSibling(results.getFileName() + ".part");
        try {
            Files.write(partial, json.toByteArray());
            Files.move(partial, results, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(partial);
        }
    }
}
