package io.pagelab.replay.workload;

import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.trace.TraceFormat;
import io.pagelab.replay.trace.TraceOptions;
import java.io.Serializable;

/**
 * How a workload is read or generated.
 *
 * @param trace how trace files are read
 * @param pageSize in bytes; turns addresses into pages, and sizes into frames
 * @param seed of generators that have no {@code seed} parameter of their own
 */
public record WorkloadOptions(TraceOptions trace, int pageSize, long seed) implements Serializable {
    public static final WorkloadOptions DEFAULT = new WorkloadOptions(TraceOptions.DEFAULT, 4096, 1);

    private static final int LARGEST_PAGE = 1 << 30;

    public WorkloadOptions {
        checkPageSize(pageSize);
    }

    /** Takes one of {@link TraceFormat#names()}. */
    public WorkloadOptions withFormat(String name) {
        return withTrace(trace.withFormat(TraceFormat.named(name)));
    }

    /** Takes the name or the number of a table's column of keys. */
    public WorkloadOptions withColumn(String column) {
        return withTrace(trace.withColumn(column));
    }

    public WorkloadOptions withTrace(TraceOptions newTrace) {
        return new WorkloadOptions(newTrace, pageSize, seed);
    }

    public WorkloadOptions withPageSize(long bytes) {
        checkPageSize(bytes);
        return new WorkloadOptions(trace, (int) bytes, seed);
    }

    public WorkloadOptions withSeed(long newSeed) {
        return new WorkloadOptions(trace, pageSize, newSeed);
    }

    private static void checkPageSize(long bytes) {
        if (bytes < 1 || bytes > LARGEST_PAGE || Long.bitCount(bytes) != 1) {
            throw new BadInputException("the page size must be a power of two, at most 1GiB, not " + bytes + " bytes");
        }
    }
}
