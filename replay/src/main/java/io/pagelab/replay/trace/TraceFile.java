package io.pagelab.replay.trace;

import io.pagelab.replay.input.BadInputException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A trace in a file or a pipe. */
public final class TraceFile {
    private final Path path;
    private final @Nullable TraceFormat format;
    private final int pageSize;
    private boolean opened;

    /**
     * Checks that the file can be read, without opening it.
     *
     * @param format null to tell it from the content
     * @param pageSize a power of two, which turns byte addresses into pages
     */
    public TraceFile(Path path, @Nullable TraceFormat format, int pageSize) {
        if (Files.isDirectory(path)) {
            throw new BadInputException(path + ": is a directory; name a trace file");
        }
        if (!Files.isReadable(path)) {
            throw new BadInputException(path + (Files.notExists(path) ? ": no such file" : ": permission denied"));
        }
        this.path = path;
        this.format = format;
        this.pageSize = pageSize;
    }

    /** False for a pipe, which gives its bytes only once. */
    public boolean isRepeatable() {
        return Files.isRegularFile(path);
    }

    /** Starts a pass from the first access. Any thread may call it. */
    public synchronized AccessCursor open() {
        if (opened && !isRepeatable()) {
            throw new BadInputException(path + ": a pipe can be read only once; save the trace to a file");
        }
        opened = true;
        TraceInput input = TraceInput.open(path);
        try {
            return new TraceCursor(input, reader(input));
        } catch (RuntimeException e) {
            input.close();
            throw e;
        }
    }

    private RecordReader reader(TraceInput input) {
        if (format == TraceFormat.CACHE2K) {
            return new Cache2kReader(input);
        }
        if (format == TraceFormat.ORACLE_GENERAL) {
            return new OracleGeneralReader(input);
        }
        if (input.isText()) {
            input.decodeText();
            return new TextReader(input, format, pageSize);
        }
        if (format == null && OracleGeneralReader.recognises(input.head())) {
            return new OracleGeneralReader(input);
        }
        input.failIfDamaged();
        throw input.error("holds binary data; if it is big-endian 32-bit keys, say --format cache2k");
    }
}
