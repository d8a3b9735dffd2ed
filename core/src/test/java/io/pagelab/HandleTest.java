package io.pagelab;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static io.pagelab.testing.Pools.faultsReading;
import static io.pagelab.testing.Pools.stamp;
import static io.pagelab.testing.Pools.wrongPages;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.testing.Pools;
import io.pagelab.testing.Task;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HandleTest {
    @RegisterExtension
    final Pools pools = new Pools();

    private final PagePool pool = pools.open(exact(1));
    private final Region region = pool.mapAnonymous(8 * PAGE);
    private final Handle handle = pool.newHandle();

    /** With one frame, a value that crosses a boundary evicts its own first half. */
    @ParameterizedTest
    @ValueSource(ints = {0, 3, PAGE - 8, PAGE - 7, PAGE - 3, PAGE - 1, 8 * PAGE - 8})
    void everyTypeRoundTripsAtAnyOffset(long offset) {
        handle.putLong(region, offset, 0x8877665544332211L);
        assertThat(handle.getLong(region, offset)).isEqualTo(0x8877665544332211L);
        assertThat(handle.getByte(region, offset)).as("little-endian").isEqualTo((byte) 0x11);
        handle.putInt(region, offset, -2);
        assertThat(handle.getInt(region, offset)).isEqualTo(-2);
        handle.putShort(region, offset, (short) -300);
        assertThat(handle.getShort(region, offset)).isEqualTo((short) -300);
        handle.putByte(region, offset, (byte) -7);
        assertThat(handle.getLong(region, offset)).as("neighbours kept").isEqualTo(0x88776655FFFFFEF9L);
        handle.putDouble(region, offset, -Math.PI);
        assertThat(handle.getDouble(region, offset)).isEqualTo(-Math.PI);
        handle.putFloat(region, offset, -1.5f);
        assertThat(handle.getFloat(region, offset)).isEqualTo(-1.5f);
    }

    @Test
    void bulkCopiesSpanMorePagesThanThePoolHolds() {
        byte[] written = new byte[5 * PAGE];
        new SplittableRandom(1).nextBytes(written);
        handle.write(region, 100, written, 7, written.length - 7);

        try (Arena arena = Arena.ofConfined()) {
            MemorySegment copy = arena.allocate(written.length - 7);
            handle.read(region, 100, copy);
            handle.write(region, 2 * PAGE + 1, copy);
        }

        byte[] read = new byte[written.length];
        handle.read(region, 2 * PAGE + 1, read, 7, read.length - 7);
        assertThat(Arrays.copyOfRange(read, 7, read.length)).isEqualTo(Arrays.copyOfRange(written, 7, read.length));
    }

    @Test
    void aNewPageReadsAsZerosWhateverItsFrameAndSlotHeld() {
        byte[] bytes = new byte[8 * PAGE];
        Arrays.fill(bytes, (byte) -1);
        handle.write(region, 0, bytes, 0, bytes.length);
        region.close();

        handle.read(pool.mapAnonymous(8 * PAGE), 0, bytes, 0, bytes.length);

        assertThat(bytes).containsOnly(0);
    }

    @Test
    void atomicUpdatesReturnWhatTheyFound() {
        assertThat(handle.getAndAddLong(region, 8, 5)).isZero();
        assertThat(handle.compareAndSetLong(region, 8, 4, 9)).isFalse();
        assertThat(handle.compareAndSetLong(region, 8, 5, 9)).isTrue();
        assertThat(handle.getAndAddLong(region, 8, -1)).isEqualTo(9);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> handle.getAndAddLong(region, PAGE - 4, 1))
                .withMessageContaining("multiple of 8");
    }

    @Test
    void onlyChangedPagesAreWrittenBack() {
        handle.compareAndSetLong(region, 0, 1, 2);
        faultsReading(pool, handle, region, 0, 8);
        assertThat(pool.statistics().writeBacks()).as("zero pages").isZero();

        handle.putLong(region, 0, 1);
        faultsReading(pool, handle, region, 0, 8);
        faultsReading(pool, handle, region, 0, 8);
        assertThat(pool.statistics().writeBacks())
                .as("a clean page keeps its slot")
                .isOne();

        handle.putLong(region, 0, 2);
        assertThat(pool.statistics().swappedPages())
                .as("the first write frees it")
                .isZero();
    }

    @Test
    void statisticsCountEachPageTouchedAndOutliveTheHandle() {
        handle.putLong(region, 0, 1);
        handle.getLong(region, 0);
        handle.read(region, 0, new byte[2 * PAGE], 0, 2 * PAGE);
        handle.getLong(region, 0);
        handle.close();

        PoolStatistics statistics = pool.statistics();
        assertThat(statistics.accesses()).isEqualTo(5);
        assertThat(statistics.faults()).isEqualTo(3);
        assertThat(statistics.refaults()).isOne();
        assertThat(statistics.evictions()).isEqualTo(2);
        assertThat(statistics.directReclaims()).isEqualTo(2);
        assertThat(statistics.stallTime()).isPositive();
        assertThat(statistics.residentFrames()).isOne();
        assertThat(statistics.freeFrames()).isZero();
    }

    @ParameterizedTest
    @ValueSource(longs = {-1, 8 * PAGE - 7, 8 * PAGE, Long.MAX_VALUE, Long.MIN_VALUE})
    void anAccessOutsideTheRegionThrowsAndTouchesNothing(long offset) {
        List<Runnable> accesses = List.of(
                () -> handle.getLong(region, offset),
                () -> handle.putLong(region, offset, 1),
                () -> handle.getAndAddLong(region, offset, 1),
                () -> handle.read(region, offset, new byte[8], 0, 8),
                () -> handle.write(region, offset, MemorySegment.ofArray(new long[1])),
                () -> handle.write(region, 0, new byte[8], 1, 8),
                () -> handle.pinForReading(region, offset));
        accesses.forEach(access -> assertThatThrownBy(access::run).isInstanceOf(IndexOutOfBoundsException.class));
        assertThat(pool.statistics().accesses()).isZero();
    }

    @Test
    void aCachedLeafDoesNotExcuseAnAccessPastTheRegionsEnd() {
        Region ragged = pool.mapAnonymous(PAGE + 12);
        for (int lap = 0; lap < 3; lap++) {
            handle.putLong(ragged, PAGE + 4, lap);
            assertThat(handle.getLong(ragged, PAGE + 4)).isEqualTo(lap);
            assertThatThrownBy(() -> handle.getLong(ragged, PAGE + 5)).isInstanceOf(IndexOutOfBoundsException.class);
            assertThatThrownBy(() -> handle.putByte(ragged, PAGE + 12, (byte) 1))
                    .isInstanceOf(IndexOutOfBoundsException.class);
            assertThatThrownBy(() -> handle.getLong(ragged, Long.MIN_VALUE + PAGE))
                    .isInstanceOf(IndexOutOfBoundsException.class);
        }
    }

    @Test
    void aCopyThatFailsHalfWayLeavesThePageUsable() {
        MemorySegment closed;
        try (Arena arena = Arena.ofConfined()) {
            closed = arena.allocate(16);
        }
        assertThatIllegalStateException().isThrownBy(() -> handle.read(region, 0, closed));
        assertThatIllegalStateException().isThrownBy(() -> handle.write(region, 0, closed));
        stamp(handle, region, 0, 2);
        assertThat(wrongPages(handle, region, 0, 2)).isEmpty();
    }

    @Test
    void aHandleBelongsToTheFirstThreadThatUsesIt() {
        Task.run(() -> handle.putLong(region, 0, 1)).get();
        assertThatThrownBy(() -> handle.getLong(region, 0)).isInstanceOf(WrongThreadException.class);
    }

    @Test
    void aClosedHandleRefusesWork() {
        handle.getLong(region, 0);
        Task.run(handle::close).get();
        assertThatIllegalStateException()
                .isThrownBy(() -> handle.getLong(region, 0))
                .withMessage("the handle is closed");
    }

    @Test
    void anOffsetFarPastARegionDoesNotReachTheOneMappedAfterIt() {
        Region next = pool.mapAnonymous(PAGE);
        for (int lap = 0; lap < 3; lap++) {
            handle.putLong(next, 0, 7);
        }
        assertThatThrownBy(() -> handle.getLong(region, 512 * PAGE)).isInstanceOf(IndexOutOfBoundsException.class);
    }

    @Test
    void aRegionOfAnotherPoolIsRefusedEvenAtTheSameAddress() {
        handle.putLong(region, 0, 1);
        Region foreign = pools.open(exact(1)).mapAnonymous(PAGE);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> handle.getLong(foreign, 0))
                .withMessageContaining("another pool");
    }

    @Test
    void pagesAtEveryFieldBoundaryStayApart() {
        region.close();
        Region whole = pool.mapAnonymous((1L << 45) * PAGE);
        long[] pages = IntStream.rangeClosed(1, 45)
                .boxed()
                .flatMapToLong(bit -> LongStream.of((1L << bit) - 1, 1L << (bit - 1)))
                .toArray();
        Arrays.stream(pages).forEach(page -> stamp(handle, whole, page, page + 1));
        Arrays.stream(pages)
                .forEach(page ->
                        assertThat(wrongPages(handle, whole, page, page + 1)).isEmpty());
        assertThatIllegalArgumentException()
                .isThrownBy(() -> pool.mapAnonymous(1))
                .withMessageContaining("no room");
    }

    @Test
    void hitsAllocateNothing() {
        var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        byte[] buffer = new byte[64];
        int rounds = 200_000;
        long allocated = 0;
        for (int lap = 0; lap < 2; lap++) { // The first lap links the call sites.
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int i = 0; i < rounds; i++) {
                handle.putLong(region, 0, handle.getLong(region, 8));
                handle.getAndAddLong(region, 8, 1);
                handle.read(region, 0, buffer, 0, buffer.length);
            }
            allocated = threads.getCurrentThreadAllocatedBytes() - before;
        }
        assertThat(allocated / rounds).isZero();
    }
}
