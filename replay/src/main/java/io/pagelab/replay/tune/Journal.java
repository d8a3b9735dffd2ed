package io.pagelab.replay.tune;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pagelab.error.OutOfFramesException;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.input.UserText;
import io.pagelab.replay.load.Outcome;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import java.util.zip.CRC32C;

/**
 * Remembers each costly step of a tuning, so that an interrupted one can take the same steps again at no cost. Its time
 * is that of the steps taken so far, as they were first measured, so the budget runs out at the same step too.
 *
 * <p>After the header, a line holds a step's name, its nanoseconds, its result and a checksum. Reading stops at the first
 * line that is not whole. For one thread.
 */
public final class Journal implements AutoCloseable {
    public static final String FILE_NAME = "tune.journal";

    private static final String KIND = "pagelab tune journal ";
    private static final String HEADER = KIND + "1\n";
    private static final String INPUT = "input ";
    private static final String FINISHED = "finished";
    private static final String OUT_OF_MEMORY = "out of memory";
    private static final int MOST_MIB = 64;

    private record Step(long nanos, String result) {}

    private final Path path;

    /** Unlike a channel, it is not closed by the interrupt that stops a tuning. */
    private final RandomAccessFile file;

    private final Map<String, Step> steps = new HashMap<>();
    private long spentNanos;
    private int resumedRuns;

    private Journal(Path path) throws IOException {
        this.path = path;
        file = new RandomAccessFile(path.toFile(), "rw");
    }

    /**
     * Goes on with the folder's journal, unless that tuning has finished, it has got no further than its inputs, or
     * {@code fresh} is set.
     *
     * @throws BadInputException if another tuning has it, or it is not a journal of this version
     */
    public static Journal open(Path folder, boolean fresh) throws IOException {
        var journal = new Journal(folder.resolve(FILE_NAME));
        try {
            journal.lock();
            journal.load(fresh);
            return journal;
        } catch (IOException | RuntimeException e) {
            journal.close();
            throw e;
        }
    }

    /** Records an input, or throws {@link BadInputException} if the interrupted tuning had another. */
    public void requireSame(String input, String value) {
        String now = UserText.escape(value);
        String then = firstValue(input, now);
        if (!then.equals(now)) {
            throw refusal("belongs to an interrupted tuning with another " + input + ": " + then + ", not " + now);
        }
    }

    /** Records an input, unless the interrupted tuning has, and returns what is recorded. */
    String firstValue(String input, String value) {
        return remember(INPUT + input, () -> value);
    }

    /** The result of the step with this name. Neither holds a tab or a line break. */
    public String remember(String name, Supplier<String> work) {
        Step step = steps.get(name);
        if (step == null) {
            long start = System.nanoTime();
            String result = work.get();
            step = new Step(System.nanoTime() - start, result);
            append(name, step);
        }
        spentNanos += step.nanos();
        return step.result();
    }

    boolean has(String name) {
        return steps.containsKey(name);
    }

    /** As {@link #remember}, for a run. It gives nothing if the pool ran out of memory. */
    public Optional<Outcome> run(String name, Supplier<Outcome> run) {
        resumedRuns += steps.containsKey(name) ? 1 : 0;
        String result = remember(name, () -> {
            if (Thread.currentThread().isInterrupted()) {
                throw new CancellationException("stopped");
            }
            try {
                return Outcomes.text(run.get());
            } catch (OutOfFramesException _) {
                return OUT_OF_MEMORY;
            }
        });
        return result.equals(OUT_OF_MEMORY) ? Optional.empty() : Optional.of(Outcomes.parse(result));
    }

    public Duration spent() {
        return Duration.ofNanos(spentNanos);
    }

    /** How many runs an earlier process has spared this one. */
    public int resumedRuns() {
        return resumedRuns;
    }

    /** Call it once the results are safe. The next tuning in the folder then starts afresh. */
    public void finish() {
        append(FINISHED, new Step(0, ""));
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    private void lock() throws IOException {
        try {
            if (file.getChannel().tryLock() != null) {
                return;
            }
        } catch (OverlappingFileLockException _) {
            // The other tuning is in this process.
        }
        throw new BadInputException(path + ": another tuning is running in this folder");
    }

    private void load(boolean fresh) throws IOException {
        int whole = fresh ? 0 : read();
        if (steps.containsKey(FINISHED) || steps.keySet().stream().allMatch(name -> name.startsWith(INPUT))) {
            steps.clear();
            whole = 0;
        }
        file.setLength(whole);
        file.seek(whole);
        if (whole == 0) {
            file.writeBytes(HEADER);
        }
    }

    /** Returns the length of the lines that are whole. */
    private int read() throws IOException {
        if (file.length() > MOST_MIB << 20) {
            throw refusal("is larger than " + MOST_MIB + " MiB, which no journal is");
        }
        byte[] bytes = new byte[(int) file.length()];
        file.readFully(bytes);
        // A power cut can leave zeros in place of the last bytes.
        String text = new String(bytes, UTF_8).replaceFirst("(?s)\0.*", "");
        if (HEADER.startsWith(text)) {
            return 0;
        }
        if (!text.startsWith(HEADER)) {
            throw refusal(text.startsWith(KIND) ? "has a version that this pagelab does not read" : "is no journal");
        }
        int whole = HEADER.length();
        for (String line : text.substring(whole).split("(?<=\n)", -1)) {
            String[] fields = line.split("\t", -1);
            if (fields.length != 4 || !line.equals(line(fields[0], fields[1], fields[2]))) {
                break;
            }
            steps.put(fields[0], new Step(Long.parseLong(fields[1]), fields[2]));
            whole += line.getBytes(UTF_8).length;
        }
        return whole;
    }

    private void append(String name, Step step) {
        try {
            file.write(line(name, String.valueOf(step.nanos()), step.result()).getBytes(UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write " + path + ": " + e.getMessage(), e);
        }
        steps.put(name, step);
    }

    private static String line(String name, String nanos, String result) {
        String fields = String.join("\t", name, nanos, result);
        var checksum = new CRC32C();
        checksum.update(fields.getBytes(UTF_8));
        return fields + "\t" + Long.toHexString(checksum.getValue()) + "\n";
    }

    private BadInputException refusal(String cause) {
        return new BadInputException(path + " " + cause + "; give another --out, or --fresh to start again");
    }
}
