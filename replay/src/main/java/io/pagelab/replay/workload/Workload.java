package io.pagelab.replay.workload;

import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.trace.AccessCursor;
import io.pagelab.replay.trace.TraceFile;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;

/**
 * A stream of page accesses that is the same on every pass: a trace file, {@code -} for standard input, or a
 * generator such as {@code zipf:pages=16384,skew=0.99}. Any thread may use it. Every method reports a fault in the
 * input as a {@link BadInputException}.
 */
public final class Workload {
    /** A hot set interrupted by scans. It needs no file, and no two policies fault alike on it. */
    public static final String DEFAULT = "scan:pages=16384,accesses=1000000";

    private final WorkloadName name;
    private final Supplier<AccessCursor> passes;
    private final Runnable keeper;

    private Workload(WorkloadName name, Supplier<AccessCursor> passes, Runnable keeper) {
        this.name = name;
        this.passes = passes;
        this.keeper = keeper;
    }

    /** As {@link #of(String, WorkloadOptions)}, with the default options. */
    public static Workload of(String word) {
        return of(word, WorkloadOptions.DEFAULT);
    }

    /** Checks the word, but reads nothing yet. An existing file wins over a generator of the same name. */
    public static Workload of(String word, WorkloadOptions options) {
        return of(new WorkloadName(word, options));
    }

    /** As {@link #of(String, WorkloadOptions)} in the process that made the name. */
    public static Workload of(WorkloadName name) {
        String word = name.word();
        WorkloadOptions options = name.options();
        if (word.isBlank()) {
            throw new BadInputException("the name of the trace is empty");
        }
        if (GeneratorSpec.namesGenerator(word) && !isFile(name)) {
            return new Workload(name, GeneratorSpec.parse(word, options.seed())::open, () -> {});
        }
        Path written = toPath(word);
        Path path = written.equals(TraceFile.STANDARD_INPUT) ? written : name.locate(written);
        if (!path.equals(TraceFile.STANDARD_INPUT) && Files.notExists(path)) {
            throw new BadInputException(
                    word + ": no such file, nor one of the generators " + String.join(", ", Generator.names()));
        }
        TraceFile file = new TraceFile(path, written.toString(), options.trace(), options.pageSize());
        return new Workload(name, file::open, file::makeRepeatable);
    }

    /** Whether the word stands for a stream of this process, which no other can open. */
    public static boolean namesPipe(String word) {
        var file = new File(word);
        return word.matches("-|/dev/stdin|/dev/fd/.*|/proc/self/fd/.*")
                || (file.exists() && !file.isFile() && !file.isDirectory());
    }

    private static boolean isFile(WorkloadName name) {
        try {
            Path path = name.locate(Path.of(name.word()));
            return Files.exists(path) && !Files.isDirectory(path);
        } catch (InvalidPathException e) {
            return false; // Windows allows no colon in a file's name.
        }
    }

    private static Path toPath(String word) {
        try {
            return Path.of(word);
        } catch (InvalidPathException e) {
            throw new BadInputException(word + ": is not a valid path: " + e.getReason(), e);
        }
    }

    /** The word that named this workload. */
    public String name() {
        return name.word();
    }

    public WorkloadName origin() {
        return name;
    }

    /** Call it first where this process will read the workload more than once: a pipe is then copied as it is read. */
    public void requireRepeatable() {
        keeper.run();
    }

    /** Starts a pass from the first access, with the pages as the source numbers them. */
    public AccessCursor open() {
        return passes.get();
    }

    /** Reads the whole workload, once, into a form that many runs can share. The caller closes it. */
    public PageSequence load(DoubleConsumer progress) {
        return PageSequence.read(this, Long.MAX_VALUE, progress);
    }

    /** The first {@code maxAccesses} accesses, or all if there are fewer, for a benchmark. It can be repeated. */
    public PageSample sample(int maxAccesses) {
        if (maxAccesses < 1) {
            throw new IllegalArgumentException("maxAccesses must be positive: " + maxAccesses);
        }
        requireRepeatable();
        try (PageSequence sequence = PageSequence.read(this, maxAccesses, share -> {})) {
            return new PageSample(sequence);
        }
    }
}
