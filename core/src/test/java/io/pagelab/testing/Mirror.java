package io.pagelab.testing;

import static io.pagelab.testing.SpacesModel.THREADS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.pagelab.AddressSpace;
import io.pagelab.Handle;
import io.pagelab.Protection;
import io.pagelab.Region;
import io.pagelab.error.ProtectionException;
import io.pagelab.error.UnmappedException;
import java.nio.LongBuffer;
import java.util.Arrays;

/** What one thread of the {@link SpacesModel} must find in a region that no other thread changes for it. */
final class Mirror {
    final Region region;
    private final int thread;

    /** The thread's words in the file or the global region that it maps; null if it is anonymous. */
    private final LongBuffer common;

    private final boolean isPrivate;

    /** Each thread's word in each page that is the region's own; null where a page is the common one. */
    private final long[][] own;

    /** Null for a hole. */
    private final Protection[] protections;

    private Mirror(Region region, int thread, LongBuffer common, boolean isPrivate, long[][] own) {
        this.region = region;
        this.thread = thread;
        this.common = common;
        this.isPrivate = isPrivate;
        this.own = own;
        this.protections = new Protection[own.length];
        Arrays.fill(protections, Protection.READ_WRITE);
    }

    static Mirror ofOwn(Region region, int thread, long[][] words) {
        return new Mirror(region, thread, null, true, words);
    }

    static Mirror ofCommon(Region region, int thread, LongBuffer words, boolean isPrivate) {
        return new Mirror(region, thread, words, isPrivate, new long[(int) region.pages()][]);
    }

    Mirror forkedInto(AddressSpace child) {
        long[][] words = Arrays.stream(own)
                .map(page -> page == null ? null : page.clone())
                .toArray(long[][]::new);
        var copy = new Mirror(child.regionAt(region.address()).orElseThrow(), thread, common, isPrivate, words);
        System.arraycopy(protections, 0, copy.protections, 0, pages());
        return copy;
    }

    int pages() {
        return own.length;
    }

    void check(Handle handle, int page, Way way) {
        if (protections[page] == null) {
            assertThatExceptionOfType(UnmappedException.class).isThrownBy(() -> way.read(handle, region, page, thread));
            return;
        }
        if (way == Way.PINNED) {
            copyIfPrivate(page);
        }
        assertThat(way.read(handle, region, page, thread))
                .as("page %d of %s", page, region)
                .isEqualTo(own[page] == null ? common.get(page) : own[page][thread]);
        for (int other = 0; common == null && other < THREADS; other++) {
            assertThat(Way.TYPED.read(handle, region, page, other))
                    .as("the word of thread %d in page %d of %s", other, page, region)
                    .isEqualTo(own[page][other]);
        }
    }

    void checkAll(Handle handle) {
        for (int page = 0; page < pages(); page++) {
            if (protections[page] != null) {
                check(handle, page, Way.TYPED);
            }
        }
    }

    void write(Handle handle, int page, Way way, long value) {
        if (protections[page] != Protection.READ_WRITE) {
            assertThatExceptionOfType(protections[page] == null ? UnmappedException.class : ProtectionException.class)
                    .isThrownBy(() -> way.write(handle, region, page, thread, value));
            return;
        }
        copyIfPrivate(page);
        way.write(handle, region, page, thread, value);
        if (isPrivate) {
            own[page][thread] = value;
        } else {
            common.put(page, value);
        }
    }

    void protect(int from, int to, Protection protection) {
        Runnable change = () -> region.protect(bytes(from), bytes(to - from), protection);
        if (Arrays.asList(protections).subList(from, to).contains(null)) {
            assertThatExceptionOfType(UnmappedException.class).isThrownBy(change::run);
        } else {
            change.run();
            Arrays.fill(protections, from, to, protection);
        }
    }

    void unmap(int from, int to) {
        region.unmap(bytes(from), bytes(to - from));
        Arrays.fill(protections, from, to, null);
    }

    /** Once the region or its space is closed. */
    void checkGone(Handle handle) {
        Arrays.fill(protections, null);
        check(handle, 0, Way.TYPED);
    }

    private void copyIfPrivate(int page) {
        if (isPrivate && own[page] == null) {
            own[page] = new long[THREADS];
            own[page][thread] = common.get(page);
        }
    }

    private long bytes(int pages) {
        return (long) pages * region.pageSize();
    }
}
