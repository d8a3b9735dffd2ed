package io.pagelab;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static io.pagelab.testing.Pools.faultsReading;
import static io.pagelab.testing.Pools.stamp;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.pagelab.table.Entry;
import io.pagelab.testing.FaultyStore;
import io.pagelab.testing.Pools;
import io.pagelab.testing.Task;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class LifecycleTest {
    @RegisterExtension
    final Pools pools = new Pools();

    private final PagePool pool = pools.open(exact(2));
    private final Region region = pool.mapAnonymous(5000 * PAGE);
    private final Handle handle = pool.newHandle();

    @Test
    void unmapGivesBackEveryFrameSlotAndTable() {
        long rootOnly = pool.statistics().pageTableBytes();
        stamp(handle, region, 0, 5000);
        assertThat(pool.statistics().pageTableBytes())
                .as("3 more levels, 10 leaves")
                .isEqualTo(14 * rootOnly);

        region.close();
        region.close();

        assertThat(pool.statistics().freeFrames()).isEqualTo(2);
        assertThat(pool.statistics().swappedPages()).isZero();
        assertThat(pool.statistics().pageTableBytes()).isEqualTo(rootOnly);
    }

    @Test
    void aCachedTranslationDiesWithItsRegionEvenIfAnotherTakesItsPlace() {
        stamp(handle, region, 0, 1);
        handle.getLong(region, 0);
        region.close();
        Region successor = pool.mapAnonymous(PAGE);
        pool.newHandle().putLong(successor, 0, 7);

        assertThatIllegalStateException()
                .isThrownBy(() -> handle.getLong(region, 0))
                .withMessageEndingWith("unmapped");
        assertThatIllegalStateException().isThrownBy(() -> handle.putLong(region, 0, 1));
        assertThatIllegalStateException().isThrownBy(region::flush);
        assertThat(handle.getLong(successor, 0)).isEqualTo(7);
    }

    @Test
    void evictionFlushesNoTlbAndUnmapFlushesItOnceWhenNextUsed() {
        Region other = pool.mapAnonymous(PAGE);
        handle.getLong(other, 0);
        faultsReading(pool, handle, region, 0, 512);
        long misses = pool.statistics().tlbMisses();
        faultsReading(pool, handle, region, 0, 512);
        assertThat(pool.statistics().tlbMisses()).isEqualTo(misses);

        other.close();
        assertThat(pool.statistics().mechanismCounters().get("tlbFlushes")).isZero();
        faultsReading(pool, handle, region, 0, 512);
        assertThat(pool.statistics().mechanismCounters().get("tlbFlushes")).isOne();
    }

    /** A read that slept through exactly this many writes would find its entry unchanged, and must fail anyway. */
    @Test
    void aPageWhoseShortVersionWrapsInvalidatesEveryReadUnderWay() {
        for (int write = 0; write <= 1 << Entry.VERSION_BITS; write++) {
            handle.putLong(region, 0, write);
        }
        assertThat(pool.statistics().mechanismCounters().get("tlbFlushes")).isOne();
        assertThat(handle.getLong(region, 0)).isEqualTo(1 << Entry.VERSION_BITS);
    }

    @Test
    void afterCloseEveryUseThrowsAndEveryCloseIsQuiet() {
        PinnedPage pinned = handle.pinForWriting(region, 0);
        MemorySegment view = pinned.segment();
        pool.close();

        List<Runnable> uses = List.of(
                () -> view.get(JAVA_LONG, 0),
                () -> handle.getLong(region, 0),
                () -> handle.putLong(region, PAGE, 1),
                () -> pool.mapAnonymous(1),
                pool::newHandle,
                pool::flush,
                region::flush);
        uses.forEach(use -> assertThatIllegalStateException().isThrownBy(use::run));
        pinned.close();
        handle.close();
        region.close();
        pool.close();
    }

    @Test
    void closeEndsThreadsThatWaitForAFrameAPageOrAnUnmap() {
        Region other = pool.mapAnonymous(PAGE);
        handle.pinForWriting(region, 0);
        handle.pinForReading(other, 0);
        List<Task<Void>> waiters = List.of(
                Task.run(() -> pool.newHandle().getLong(region, PAGE)).awaitBlocked(),
                Task.run(() -> pool.newHandle().getLong(region, PAGE)).awaitBlocked(),
                Task.run(() -> pool.newHandle().getLong(region, 0)).awaitBlocked(),
                Task.run(other::close).awaitBlocked());

        pool.close();

        waiters.forEach(waiter -> assertThatIllegalStateException().isThrownBy(waiter::get));
    }

    @ParameterizedTest
    @ValueSource(strings = {"read", "read past the frames", "write", "pin"})
    void aFaultThatACloseOvertakesSaysSo(String access) {
        var store = new FaultyStore();
        PagePool doomed = pools.open(exact(2).store(_ -> store));
        Region swapped = doomed.mapAnonymous(3 * PAGE);
        Handle own = doomed.newHandle();
        stamp(own, swapped, 0, 3);
        store.failAllWrites(access.equals("read past the frames"));
        store.duringRead = doomed::close;

        assertThatIllegalStateException()
                .isThrownBy(() -> {
                    switch (access) {
                        case "write" -> own.putLong(swapped, 0, 1);
                        case "pin" -> own.pinForReading(swapped, 0);
                        default -> own.getLong(swapped, 0);
                    }
                })
                .withMessage("the pool is closed");
    }

    @ParameterizedTest
    @MethodSource("io.pagelab.PagePool#policies")
    void closeInTheMidstOfWorkKeepsEveryWriteThatReturned(String policy, @TempDir Path folder) {
        for (int round = 0; round < 10; round++) {
            Path file = folder.resolve("round" + round);
            PagePool busy =
                    exact(16).policy(policy).reclaimer("kswapd").store("file").open();
            Region counters = busy.mapFile(file, 100 * PAGE);
            Region scratch = busy.mapAnonymous(100 * PAGE);
            var added = new AtomicLong();
            List<Task<Void>> threads = IntStream.range(0, 3)
                    .mapToObj(seed -> {
                        Handle own = busy.newHandle();
                        return Task.run(() -> new SplittableRandom(seed)
                                .ints(0, 100)
                                .forEach(page -> {
                                    own.getAndAddLong(counters, page * PAGE, 1);
                                    added.incrementAndGet();
                                    own.putLong(scratch, page * PAGE, 1);
                                }));
                    })
                    .toList();
            while (added.get() < 100L * round) {
                Thread.yield();
            }

            busy.close();

            threads.forEach(thread -> assertThatIllegalStateException().isThrownBy(thread::get));
            try (Region saved = pool.mapFile(file)) {
                assertThat(LongStream.range(0, 100)
                                .map(page -> handle.getLong(saved, page * PAGE))
                                .sum())
                        .isEqualTo(added.get());
            }
        }
    }

    @Test
    void theReclaimersThreadEndsWithThePool() {
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        PagePool live = exact(64).reclaimer("kswapd").open();
        List<Thread> started = Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> !before.contains(thread) && thread.getName().startsWith("pagelab"))
                .toList();
        live.close();
        assertThat(started).singleElement().matches(thread -> !thread.isAlive());
    }

    @Test
    void framesInTheBatchesOfIdleHandlesAreStolenBeforeAFaultFails() {
        int frames = 16_384;
        PagePool batched = pools.open(exact(frames).stallLimit(Duration.ofMillis(200)));
        Region pages = batched.mapAnonymous((long) frames * PAGE);
        Handle idle = batched.newHandle();
        idle.getLong(pages, 0);
        Handle greedy = batched.newHandle();

        for (int page = 0; page < frames; page++) {
            greedy.pinForReading(pages, page);
        }

        assertThat(batched.statistics().residentFrames()).isEqualTo(frames);
        idle.close();
    }

    @Test
    void thousandsOfIdleHandlesDoNotShrinkThePool() {
        int frames = 16_384;
        PagePool batched = pools.open(exact(frames));
        Region pages = batched.mapAnonymous(4L * frames * PAGE);
        List<Handle> idle = Stream.generate(batched::newHandle).limit(2000).toList();
        for (int page = 0; page < idle.size(); page++) {
            idle.get(page).getLong(pages, (long) page * PAGE);
        }
        faultsReading(batched, batched.newHandle(), pages, frames, 3 * frames);
        assertThat(batched.statistics().residentFrames()).isEqualTo(frames);
        idle.forEach(Handle::close);
    }

    @Test
    void aThousandVirtualThreadsShareTwoFrames() {
        IntStream.range(0, 1000)
                .mapToObj(index -> Task.run(Thread.ofVirtual(), () -> {
                    try (Handle own = pool.newHandle()) {
                        for (int page = 0; page < 10; page++) {
                            own.getAndAddLong(region, page * PAGE, 1);
                            Thread.yield();
                        }
                    }
                }))
                .toList()
                .forEach(Task::get);
        assertThat(IntStream.range(0, 10)).allMatch(page -> handle.getLong(region, page * PAGE) == 1000);
    }
}
