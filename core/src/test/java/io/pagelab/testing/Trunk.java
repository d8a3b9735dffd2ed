package io.pagelab.testing;

import static io.pagelab.testing.SpacesModel.THREADS;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.AddressSpace;
import io.pagelab.Handle;
import io.pagelab.PinnedPage;
import io.pagelab.Protection;
import io.pagelab.Region;
import io.pagelab.error.ProtectionException;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicIntegerArray;

/**
 * A private region that all threads of the {@link SpacesModel} write while any of them forks it. A thread's nth write
 * stores n, and a log says where. So a few reads of a child tell after which write of each thread it was forked, and
 * the logs then tell every word that it must have.
 */
final class Trunk {
    final Region region;

    /** The page of each thread's nth write, from 1. */
    private final int[][] logs;

    private final long[][] latest;
    private final AtomicIntegerArray begun = new AtomicIntegerArray(THREADS);
    private final AtomicIntegerArray completed = new AtomicIntegerArray(THREADS);

    Trunk(Region region, int mostWrites) {
        this.region = region;
        this.logs = new int[THREADS][mostWrites + 1];
        this.latest = new long[pages()][THREADS];
    }

    int pages() {
        return (int) region.pages();
    }

    void check(Handle handle, int thread, int page, Way way) {
        assertThat(way.read(handle, region, page, thread))
                .as("page %d of the trunk's %s", page, region)
                .isEqualTo(latest[page][thread]);
    }

    void write(Handle handle, int thread, int page, Way way) {
        int number = begin(thread, page);
        while (!isAllowed(() -> way.write(handle, region, page, thread, number))) {
            check(handle, thread, page, Way.TYPED);
        }
        latest[page][thread] = number;
        completed.set(thread, number);
    }

    /** Writes the next page too before it lets go of the pin, which a fork must allow. */
    void writeUnderPin(Handle handle, int thread, int page) {
        isAllowed(() -> {
            try (PinnedPage pin = handle.pinForWriting(region, page)) {
                latest[page][thread] = begin(thread, page);
                pin.segment().set(JAVA_LONG, Way.within(region, thread), latest[page][thread]);
                Thread.yield();
                write(handle, thread, page + 1, Way.TYPED);
            }
        });
    }

    void protectBriefly(int page) {
        long offset = (long) page * region.pageSize();
        region.protect(offset, region.pageSize(), Protection.READ_ONLY);
        region.protect(offset, region.pageSize(), Protection.READ_WRITE);
    }

    /** To be taken before a fork, for {@link #forkedInto}. */
    int[] completedWrites() {
        int[] counts = new int[THREADS];
        Arrays.setAll(counts, completed::get);
        return counts;
    }

    Mirror forkedInto(AddressSpace child, int[] completedBefore, Handle handle, int forker) {
        Region copy = child.regionAt(region.address()).orElseThrow();
        copy.protect(0, copy.size(), Protection.READ_WRITE);
        long[][] words = new long[pages()][THREADS];
        for (int thread = 0; thread < THREADS; thread++) {
            int[] log = logs[thread];
            int last = begun.get(thread);
            while (last > completedBefore[thread] && Way.TYPED.read(handle, copy, log[last], thread) != last) {
                last--;
            }
            for (int number = 1; number <= last; number++) {
                words[log[number]][thread] = number;
            }
        }
        return Mirror.ofOwn(copy, forker, words);
    }

    /** Once the threads have ended. */
    void checkAll(Handle handle) {
        Mirror.ofOwn(region, 0, latest).checkAll(handle);
    }

    private int begin(int thread, int page) {
        logs[thread][begun.get(thread) + 1] = page;
        return begun.incrementAndGet(thread);
    }

    private static boolean isAllowed(Runnable write) {
        try {
            write.run();
            return true;
        } catch (ProtectionException refused) {
            Thread.yield();
            return false;
        }
    }
}
