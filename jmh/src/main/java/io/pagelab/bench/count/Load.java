package io.pagelab.bench.count;

import static io.pagelab.bench.cache.CacheSettings.PAGE_SIZE;

import io.pagelab.bench.cache.CacheSettings;
import io.pagelab.replay.trace.AccessCursor;
import io.pagelab.replay.workload.Workload;
import java.util.Arrays;

/** Accesses to count, and the memory for them. Immutable. */
public final class Load {
    private static final int WRITE_CYCLE = 100;

    private final int[] pages;
    private final int dataPages;
    private final int resident;
    private final int writePercent;

    /** {@code resident} is the percentage of the pages that fit in memory. */
    public Load(String workload, int accesses, int resident, int writePercent) {
        int[] drawn = new int[accesses];
        try (AccessCursor cursor =
                Workload.of(workload + ",accesses=" + accesses).open()) {
            for (int index = 0; cursor.next(); index++) {
                drawn[index] = Math.toIntExact(cursor.page());
            }
        }
        this.pages = drawn;
        this.dataPages = Arrays.stream(drawn).max().orElseThrow() + 1;
        this.resident = resident;
        this.writePercent = writePercent;
    }

    public int accesses() {
        return pages.length;
    }

    public int dataPages() {
        return dataPages;
    }

    public int frames() {
        return CacheSettings.framesFor(dataPages, resident);
    }

    public long address(int access) {
        return (long) pages[access] * PAGE_SIZE;
    }

    public boolean isWrite(int access) {
        return access % WRITE_CYCLE < writePercent;
    }
}
