package io.pagelab.replay.trace;

import io.pagelab.replay.input.BadInputException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** A trace in a file, in a pipe or on standard input. Any thread may use it. */
public final class TraceFile {
    /** The path that stands for standard input. */
    public static final Path STANDARD_INPUT = Path.of("-");

    private final Path path;
    private final String name;
    private final TraceOptions options;
    private final int pageSize;
    private boolean opened;

    /**
     * Checks that the file can be read, without opening it.
     *
     * @param shown the path as messages give it
     * @param pageSize a power of two, which turns byte addresses into pages
     */
    public TraceFile(Path path, String shown, TraceOptions options, int pageSize) {
        this.path = path;
        this.options = options;
        this.pageSize = pageSize;
        if (path.equals(STANDARD_INPUT)) {
            name = "standard input";
            return;
        }
        name = shown;
        if (Files.isDirectory(path)) {
            throw new BadInputException(name + ": is a directory; name a trace file");
        }
        if (!Files.isReadable(path)) {
            throw new BadInputException(name + (Files.notExists(path) ? ": no such file" : ": permission denied"));
        }
    }

    private boolean isPipe() {
        return path.equals(STANDARD_INPUT) || !Files.isRegularFile(path);
    }

    /** Lets this process read a pipe any number of times, by keeping what comes out of it in a temporary file. */
    public synchronized void makeRepeatable() {
        if (isPipe()) {
            KeptPipe.keep(path, this::openSource);
        }
    }

    /** Starts a pass from the first access. Passes share no state. */
    public synchronized AccessCursor open() {
        KeptPipe kept = KeptPipe.find(path);
        InputStream bytes = kept == null ? openSource() : kept.open();
        long length = isPipe() ? 0 : path.toFile().length();
        TraceInput input = new TraceInput(name, bytes, length, options.allowTruncated());
        try {
            input.decompress();
            return new TraceCursor(input, Readers.open(input, options, pageSize));
        } catch (RuntimeException e) {
            input.close();
            throw e;
        }
    }

    private InputStream openSource() {
        if (opened && isPipe()) {
            throw new BadInputException(name + ": a pipe can be read only once; save the trace to a file");
        }
        opened = true;
        try {
            return path.equals(STANDARD_INPUT) ? System.in : new FileInputStream(path.toFile());
        } catch (IOException e) {
            throw new BadInputException(name + ": cannot be opened: " + e.getMessage(), e);
        }
    }
}
