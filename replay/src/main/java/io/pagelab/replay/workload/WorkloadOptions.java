package io.pagelab.replay.workload;

import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.trace.TraceFormat;
import org.jspecify.annotations.Nullable;

/**
 * How a workload is read or generated.
 *
 * @param format of trace files; null to tell it from the content
 * @param pageSize in bytes; turns addresses into pages, and sizes into frames
 * @param seed of generators that have no {@code seed} parameter of their own
 */
public record WorkloadOptions(@Nullable TraceFormat format, int pageSize, long seed) {
    public static final WorkloadOptions DEFAULT = new WorkloadOptions(null, 4096, 1);

    private static final int LARGEST_PAGE = 1 << 30;

    public WorkloadOptions {
        checkPageSize(pageSize);
    }

    /** Takes one of {@link TraceFormat#names()}. */
    public WorkloadOptions withFormat(String name) {
        return new WorkloadOptions(TraceFormat.named(name), pageSize, seed);
    }

    public WorkloadOptions withPageSize(long bytes) {
        checkPageSize(bytes);
        return new WorkloadOptions(format, (int) bytes, seed);
    }

    public WorkloadOptions withSeed(long newSeed) {
        return new WorkloadOptions(format, pageSize, newSeed);
    }

    private static void checkPageSize(long bytes) {
        if (bytes < 1 || bytes > LARGEST_PAGE || Long.bitCount(bytes) != 1) {
            throw new BadInputException("the page size must be a power of two, at most 1GiB, not " + bytes + " bytes");
        }
    }
}
