package io.pagelab.testing;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.pagelab.Handle;
import io.pagelab.PinnedPage;
import io.pagelab.Region;
import java.lang.foreign.MemorySegment;
import java.util.SplittableRandom;

/** The ways to the word that a thread of the {@link SpacesModel} has in each page. The words span a folio's frames. */
enum Way {
    TYPED,
    BULK,
    PINNED;

    static Way any(SplittableRandom random) {
        return values()[random.nextInt(values().length)];
    }

    static int within(Region region, int thread) {
        return thread * (region.pageSize() / SpacesModel.THREADS);
    }

    long read(Handle handle, Region region, int page, int thread) {
        return switch (this) {
            case TYPED -> handle.getLong(region, offset(region, page, thread));
            case BULK -> {
                long[] word = new long[1];
                handle.read(region, offset(region, page, thread), MemorySegment.ofArray(word));
                yield word[0];
            }
            case PINNED -> {
                try (PinnedPage pin = handle.pinForReading(region, page)) {
                    if (page == 0) {
                        Thread.yield();
                    }
                    yield pin.segment().get(JAVA_LONG, within(region, thread));
                }
            }
        };
    }

    void write(Handle handle, Region region, int page, int thread, long value) {
        switch (this) {
            case TYPED -> handle.putLong(region, offset(region, page, thread), value);
            case BULK -> handle.write(region, offset(region, page, thread), MemorySegment.ofArray(new long[] {value}));
            case PINNED -> {
                try (PinnedPage pin = handle.pinForWriting(region, page)) {
                    pin.segment().set(JAVA_LONG, within(region, thread), value);
                }
            }
        }
    }

    private static long offset(Region region, int page, int thread) {
        return (long) page * region.pageSize() + within(region, thread);
    }
}
