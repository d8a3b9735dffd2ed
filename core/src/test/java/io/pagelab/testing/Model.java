package io.pagelab.testing;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.stampOf;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PinnedPage;
import io.pagelab.PoolBuilder;
import io.pagelab.PoolStatistics;
import io.pagelab.Region;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;

/**
 * Four threads work at random on data ten times the pool, half of it anonymous and half in a file, and every byte read
 * is compared with a plain array.
 *
 * <p>The regions are dealt out in stripes that ignore page boundaries. So threads share every page and race on its frame,
 * while each knows exactly what its own bytes must be. A third region has pages that all threads write whole, to catch
 * torn and stale reads, and counters that all increment.
 */
public final class Model {
    private static final int THREADS = 4;
    public static final int FRAMES = 64;
    private static final int REGION_BYTES = 5 * FRAMES * PAGE;
    private static final int INTERFERENCE_PERIOD = 50;
    private static final int STRIPE = 100;
    private static final int SHARED_PAGES = 16;
    private static final int OPERATIONS = Integer.getInteger("pagelab.model.operations", 25_000);
    private static final long SEED = Long.getLong("pagelab.model.seed", 1);

    private final byte[][] model = new byte[2][REGION_BYTES];
    private final AtomicLongArray increments = new AtomicLongArray(SHARED_PAGES);
    private final AtomicLongArray completedVersions = new AtomicLongArray(SHARED_PAGES);
    private final int operations;
    private int anonymousPageSize = PAGE;
    private int filePageSize = PAGE;
    private Twist twist = new Twist() {};
    private PagePool pool;
    private Region[] regions;
    private Region counters;
    private Region versions;

    private Model(int operations) {
        this.operations = operations;
    }

    /** Runs a pool of about {@link #FRAMES} frames through it, and returns its statistics for the threads' work. */
    public static PoolStatistics check(Pools pools, PoolBuilder builder, Path folder) throws IOException {
        return new Model(OPERATIONS).run(pools, builder, folder);
    }

    /** A tenth of {@link #check}, for a slow store or many cases. */
    public static PoolStatistics checkBriefly(Pools pools, PoolBuilder builder, Path folder) throws IOException {
        return new Model(OPERATIONS / 10).run(pools, builder, folder);
    }

    /** As {@link #checkBriefly}, with the two large regions in folios of four pages and of two. */
    public static PoolStatistics checkWithFolios(Pools pools, PoolBuilder builder, Path folder) throws IOException {
        var model = new Model(OPERATIONS / 10);
        model.anonymousPageSize = 4 * PAGE;
        model.filePageSize = 2 * PAGE;
        return model.run(pools, builder, folder);
    }

    /** As {@link #checkBriefly}, with folios of {@code folioPages} in the large anonymous region. */
    public static PoolStatistics checkWith(Twist twist, int folioPages, Pools pools, PoolBuilder builder, Path folder)
            throws IOException {
        var model = new Model(OPERATIONS / 10);
        model.twist = twist;
        model.anonymousPageSize = folioPages * PAGE;
        return model.run(pools, builder, folder);
    }

    private PoolStatistics run(Pools pools, PoolBuilder builder, Path folder) throws IOException {
        Path file = folder.resolve("data");
        pool = pools.open(builder.swapDirectory(folder));
        twist.prepare(pool);
        long rootOnly = pool.statistics().pageTableBytes();
        Region source = pool.mapFile(file, REGION_BYTES, filePageSize);
        regions = new Region[] {twist.mapAnonymous(pool, REGION_BYTES, anonymousPageSize), twist.viewOf(source)};
        counters = twist.mapAnonymous(pool, SHARED_PAGES * PAGE, PAGE);
        versions = pool.mapAnonymous(SHARED_PAGES * PAGE);

        IntStream.range(0, THREADS)
                .mapToObj(index -> Task.run(new Actor(index)))
                .toList()
                .forEach(Task::get);

        pool.checkInvariants();
        PoolStatistics statistics = pool.statistics();
        assertThat(statistics.refaults()).isGreaterThan(operations);
        try (Handle handle = pool.newHandle()) {
            byte[] anonymous = new byte[REGION_BYTES];
            handle.read(regions[0], 0, anonymous, 0, REGION_BYTES);
            assertThat(anonymous).isEqualTo(model[0]);
            for (int page = 0; page < SHARED_PAGES; page++) {
                assertThat(handle.getLong(counters, page * PAGE)).isEqualTo(increments.get(page));
            }
        }
        List.of(regions[0], regions[1], source, counters, versions).forEach(Region::close);
        assertThat(Files.readAllBytes(file)).isEqualTo(model[1]);
        pool.checkInvariants();
        assertThat(pool.statistics().swappedPages()).isZero();
        assertThat(pool.statistics().pageTableBytes()).isEqualTo(rootOnly);
        return statistics;
    }

    private final class Actor implements Runnable {
        private final int index;
        private final SplittableRandom random;
        private Handle handle;

        Actor(int index) {
            this.index = index;
            this.handle = twist.newHandle(pool, index);
            this.random = new SplittableRandom(SEED * THREADS + index);
        }

        @Override
        public void run() {
            for (int i = 0; i < operations; i++) {
                if (index == 0 && i % INTERFERENCE_PERIOD == 0) {
                    twist.interfere(pool);
                }
                int choice = random.nextInt(2000);
                if (choice < 1500) {
                    onOwnBytes(random.nextInt(2));
                } else if (choice < 1990) {
                    onSharedPage(random.nextInt(SHARED_PAGES));
                } else if (choice < 1996) {
                    onShortLivedRegion();
                } else if (choice < 1999) {
                    handle.close();
                    handle = twist.newHandle(pool, index);
                } else {
                    regions[1].flush();
                }
            }
            handle.close();
        }

        private void onOwnBytes(int which) {
            Region region = regions[which];
            var expected = ByteBuffer.wrap(model[which]).order(ByteOrder.LITTLE_ENDIAN);
            // Half of the accesses go to a hot tenth, so that there are hits to race with as well as faults.
            int stripes = REGION_BYTES / STRIPE / THREADS / (random.nextBoolean() ? 1 : 10);
            int length = random.nextInt(Long.BYTES, STRIPE + 1);
            int offset = (random.nextInt(stripes) * THREADS + index) * STRIPE + random.nextInt(STRIPE - length + 1);
            byte[] bytes = new byte[length];
            int pageSize = region.pageSize();
            int inPage = Math.min(length, pageSize - offset % pageSize);
            MemorySegment ownBytes = MemorySegment.ofArray(model[which]).asSlice(offset, inPage);
            switch (random.nextInt(8)) {
                case 0 -> assertThat(handle.getLong(region, offset)).isEqualTo(expected.getLong(offset));
                case 1 -> assertThat(handle.getShort(region, offset)).isEqualTo(expected.getShort(offset));
                case 2 ->
                    handle.putLong(
                            region,
                            offset,
                            expected.putLong(offset, random.nextLong()).getLong(offset));
                case 3 ->
                    handle.putInt(
                            region,
                            offset,
                            expected.putInt(offset, random.nextInt()).getInt(offset));
                case 4 -> {
                    handle.read(region, offset, bytes, 0, length);
                    assertThat(bytes).isEqualTo(Arrays.copyOfRange(model[which], offset, offset + length));
                }
                case 5 -> {
                    random.nextBytes(bytes);
                    expected.put(offset, bytes);
                    handle.write(region, offset, bytes, 0, length);
                }
                case 6 -> {
                    try (PinnedPage page = handle.pinForReading(region, offset / pageSize)) {
                        Thread.yield();
                        assertThat(page.segment()
                                        .asSlice(offset % pageSize, inPage)
                                        .mismatch(ownBytes))
                                .isEqualTo(-1);
                    }
                }
                default -> {
                    try (PinnedPage page = handle.pinForWriting(region, offset / pageSize)) {
                        page.segment().asSlice(offset % pageSize, inPage).copyFrom(ownBytes.fill((byte)
                                random.nextInt()));
                    }
                }
            }
        }

        private void onSharedPage(int page) {
            switch (random.nextInt(4)) {
                case 0 -> {
                    long completed = increments.get(page);
                    assertThat(handle.getAndAddLong(counters, page * PAGE, 1)).isGreaterThanOrEqualTo(completed);
                    increments.incrementAndGet(page);
                }
                case 1 -> writeNextVersion(page);
                default -> {
                    long completed = completedVersions.get(page);
                    long[] words = new long[PAGE / Long.BYTES];
                    handle.read(versions, page * PAGE, MemorySegment.ofArray(words));
                    // AssertJ would box every word, and the threads would spend their time there instead of racing.
                    int tear = Arrays.mismatch(words, 0, words.length - 1, words, 1, words.length);
                    assertThat(tear).as("the word after which it is torn").isEqualTo(-1);
                    assertThat(words[0]).as("not stale").isGreaterThanOrEqualTo(completed);
                }
            }
        }

        private void writeNextVersion(int page) {
            long version;
            try (PinnedPage pinned = handle.pinForWriting(versions, page)) {
                version = pinned.segment().get(JAVA_LONG, 0) + 1;
                for (int word = 0; word < PAGE / Long.BYTES; word++) {
                    pinned.segment().setAtIndex(JAVA_LONG, word, version);
                }
            }
            completedVersions.accumulateAndGet(page, version, Math::max);
        }

        /** Frees and reuses tables and addresses under the other threads' TLBs. */
        private void onShortLivedRegion() {
            try (Region region = pool.mapAnonymous(2000 * PAGE)) {
                long[] pages = random.longs(6, 0, 2000).distinct().toArray();
                for (long page : pages) {
                    assertThat(handle.getAndAddLong(region, page * PAGE, stampOf(page)))
                            .isZero();
                }
                for (long page : pages) {
                    assertThat(handle.getLong(region, page * PAGE)).isEqualTo(stampOf(page));
                }
            }
        }
    }
}
