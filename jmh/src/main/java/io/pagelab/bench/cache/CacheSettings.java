package io.pagelab.bench.cache;

import io.pagelab.config.WatermarkFormula;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * What every implementation is given.
 *
 * @param pages the size of the data
 * @param frames how many pages fit in memory, free reserves included
 * @param policy pagelab's eviction policy; peers ignore it
 * @param store where pagelab keeps evicted pages; peers ignore it
 * @param tuning the rest of pagelab's settings; peers ignore it
 * @param folder an empty folder for files, removed afterwards
 * @param sharedData a data file that is too large to make anew for each cache; null if there is none
 */
public record CacheSettings(
        int pages,
        int frames,
        String policy,
        String store,
        Tuning tuning,
        Path folder,
        @Nullable Path sharedData) {
    public static final int PAGE_SIZE = 4096;

    /** The resident share, in percent, at which no access may fault. */
    public static final int ALL_RESIDENT = 100;

    private static final int LEAST_HEADROOM = 256;

    /** The frames that hold this percentage of the pages: the same for every implementation. */
    public static int framesFor(int pages, int residentShare) {
        if (residentShare < ALL_RESIDENT) {
            return (int) ((long) pages * residentShare / ALL_RESIDENT);
        }
        // A pool evicts before it is full, to keep a free reserve: a twentieth in Muninn, the high watermark in ours.
        int frames = pages + Math.max(pages / 8, LEAST_HEADROOM);
        return frames + WatermarkFormula.forPool(frames, PAGE_SIZE).high();
    }

    public long bytes() {
        return (long) pages * PAGE_SIZE;
    }

    public static int offsetInPage(long address) {
        return (int) address & (PAGE_SIZE - 1);
    }

    /** Where an accessor copies pages to: the same kind of memory for all. */
    public static MemorySegment newPageBuffer() {
        return Arena.ofAuto().allocate(PAGE_SIZE, PAGE_SIZE);
    }

    /** Creates the file that holds the data. It has no holes, so that no timed write has to allocate a block. */
    public Path createDataFile() throws IOException {
        Path file = folder.resolve("pages");
        if (sharedData != null) {
            return Files.createLink(file, sharedData);
        }
        byte[] page = new byte[PAGE_SIZE];
        // One write a page, as a cache writes them: larger writes would let the kernel cache the file in larger units.
        try (OutputStream out = Files.newOutputStream(file)) {
            for (int i = 0; i < pages; i++) {
                out.write(page);
            }
        }
        return file;
    }
}
