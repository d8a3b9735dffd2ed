package io.pagelab;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static io.pagelab.testing.Pools.stamp;
import static io.pagelab.testing.Pools.stampOf;
import static io.pagelab.testing.Pools.wrongPages;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.pagelab.error.PageBusyException;
import io.pagelab.space.AnonVma;
import io.pagelab.testing.FaultyStore;
import io.pagelab.testing.Gate;
import io.pagelab.testing.Pools;
import io.pagelab.testing.Task;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ForkTest {
    @RegisterExtension
    final Pools pools = new Pools();

    private PagePool pool;
    private Handle handle;
    private AddressSpace parent;
    private Region region;

    private void open(PoolBuilder builder, int pages) {
        pool = pools.open(builder);
        handle = pool.newHandle();
        parent = pool.newSpace();
        region = parent.mapAnonymous((long) pages * PAGE);
        stamp(handle, region, 0, pages);
    }

    private Region in(AddressSpace space) {
        return space.regionAt(region.address()).orElseThrow();
    }

    @Test
    void theFirstWriterCopiesAndTheLastKeepsTheFrame() {
        open(exact(4), 1);
        Region copy = in(parent.fork());
        List<AnonVma> anonVmas = copy.mapping.chain().links();
        assertThat(anonVmas).hasSize(2).containsAll(region.mapping.chain().links());
        assertThat(anonVmas.stream().mapToInt(each -> each.regions().size()).sum())
                .as("chain nodes")
                .isEqualTo(3);
        assertThat(pool.engine.parts().mappers().count(0)).isEqualTo(2);

        handle.putLong(copy, 8, 1);
        assertThat(pool.statistics().copiesOnWrite()).isOne();
        assertThat(pool.engine.parts().mappers().count(0)).isOne();

        handle.putLong(region, 8, 2);
        assertThat(pool.statistics().copiesOnWrite()).isOne();
        assertThat(List.of(handle.getLong(copy, 0), handle.getLong(copy, 8), handle.getLong(region, 8)))
                .containsExactly(stampOf(0), 1L, 2L);
    }

    @Test
    void copyOfFindsOnlyWhatTheForkCopied() {
        open(exact(4), 1);
        AddressSpace child = parent.fork();
        assertThat(child.copyOf(region)).isSameAs(in(child));

        Region ofAnotherPool = pools.open(exact(4)).mapAnonymous(PAGE);
        for (Region stranger : List.of(pool.mapAnonymous(PAGE), ofAnotherPool, parent.mapAnonymous(PAGE), in(child))) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> child.copyOf(stranger))
                    .withMessageContaining("no open copy");
        }
        in(child).close();
        assertThatIllegalArgumentException().isThrownBy(() -> child.copyOf(region));
    }

    @Test
    void copyOfRefusesWhatIsSharedAndSoNoSnapshot() {
        pool = pools.open(exact(4));
        List<Region> shared = List.of(pool.map(new FaultyStore(), PAGE), pool.mapGlobal(PAGE));
        AddressSpace child = pool.fork();

        assertThat(shared)
                .allSatisfy(each -> assertThatIllegalArgumentException()
                        .isThrownBy(() -> child.copyOf(each))
                        .withMessageContaining("a fork shares"));
    }

    @Test
    void aForkAndItsReadsCopyNothing() {
        open(exact(2000), 1500);
        Region copy = in(parent.fork());
        assertThat(wrongPages(handle, copy, 0, 1500)).isEmpty();
        assertThat(pool.statistics().residentFrames()).isEqualTo(1500);
        assertThat(pool.statistics().faults()).isEqualTo(1500);
    }

    @Test
    void evictingASharedFrameWritesItOnceForAllMappers() {
        open(exact(4), 4);
        List<AddressSpace> children = List.of(parent.fork(), parent.fork());
        try (Region other = pool.mapAnonymous(8 * PAGE)) {
            Pools.faultsReading(pool, handle, other, 0, 8);
        }
        assertThat(pool.statistics().writeBacks()).isEqualTo(4);
        assertThat(pool.statistics().swappedPages()).isEqualTo(4);
        pool.checkInvariants();
        parent.close();
        children.getFirst().close();
        assertThat(wrongPages(handle, in(children.getLast()), 0, 4)).isEmpty();
    }

    @ParameterizedTest
    @MethodSource("io.pagelab.PagePool#policies")
    void closingEverySpaceReturnsEveryFrameSlotAndTable(String policy) {
        long rootOnly = pools.open(exact(16)).statistics().pageTableBytes();
        open(exact(16).policy(policy), 100);
        AddressSpace child = parent.fork();
        AddressSpace grandchild = child.fork();
        for (int page = 0; page < 100; page += 3) {
            handle.putLong(in(child), page * PAGE, -1);
        }
        pool.checkInvariants();
        assertThat(wrongPages(handle, region, 0, 100)).isEmpty();
        parent.close();
        assertThat(wrongPages(handle, in(child), 0, 100)).hasSize(34);
        assertThat(wrongPages(handle, in(grandchild), 0, 100)).isEmpty();
        child.close();
        grandchild.close();
        assertThat(pool.statistics().residentFrames()).isZero();
        assertThat(pool.statistics().swappedPages()).isZero();
        assertThat(pool.statistics().pageTableBytes()).isEqualTo(rootOnly);
    }

    @Test
    void aUseByAnyMapperCountsForTheFrame() {
        open(exact(4).policy("clock-cold"), 4);
        Region copy = in(parent.fork());
        handle.getLong(copy, 0);
        handle.getLong(pool.mapAnonymous(PAGE), 0);
        assertThat(Pools.faultsReading(pool, handle, region, 0, 1)).isZero();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 3})
    void aThousandForksThatCloseTheirAncestorsGrowNothing(int keptOpen) {
        open(exact(256), 40);
        Deque<AddressSpace> line = new ArrayDeque<>(List.of(parent));
        PoolStatistics early = null;
        for (int fork = 0; fork < 1000; fork++) {
            line.addLast(line.getLast().fork());
            if (line.size() > keptOpen + 1) {
                line.removeFirst().close();
            }
            handle.putLong(in(line.getLast()), fork % 40 * PAGE + 8, fork);
            early = fork == 10 ? pool.statistics() : early;
        }
        Region last = in(line.getLast());
        assertThat(last.mapping.chain().links())
                .hasSizeLessThanOrEqualTo(keptOpen + 2)
                .allMatch(anonVma -> anonVma.regions().size() <= keptOpen + 1);
        assertThat(pool.statistics())
                .returns(early.metadataBytes(), PoolStatistics::metadataBytes)
                .returns(early.pageTableBytes(), PoolStatistics::pageTableBytes)
                .returns(early.residentFrames(), PoolStatistics::residentFrames);
        assertThat(pool.engine.parts().spaces().all()).hasSize(keptOpen + 2);
        assertThat(wrongPages(handle, last, 0, 40)).isEmpty();
    }

    @Test
    void aPinOnOneSideHoldsBackNoWriterOnTheOther() {
        open(exact(8), 2);
        try (PinnedPage before = handle.pinForReading(region, 0)) {
            Region copy = in(parent.fork());
            try (PinnedPage after = handle.pinForReading(copy, 1)) {
                handle.putLong(copy, 0, 5);
                handle.putLong(region, PAGE, 6);
                assertThat(before.segment().get(JAVA_LONG, 0)).isEqualTo(stampOf(0));
                assertThat(after.segment().get(JAVA_LONG, 0)).isEqualTo(stampOf(1));
                pool.checkInvariants();
            }
        }
    }

    @Test
    void aForkWaitsForAllThatTheHolderOfAPinWrites() {
        open(exact(8), 2);
        Task<AddressSpace> fork;
        try (PinnedPage second = handle.pinForWriting(region, 1)) {
            fork = Task.call(parent::fork).awaitBlocked();
            handle.putLong(region, 0, 5);
            second.segment().set(JAVA_LONG, 0, 6);
        }
        Region copy = in(fork.get());
        assertThat(List.of(handle.getLong(copy, 0), handle.getLong(copy, PAGE))).containsExactly(5L, 6L);
    }

    @Test
    void aForkThatFailsLeavesNothingBehind() {
        open(exact(8).latchLimit(Duration.ofMillis(20)), 2);
        long tables = pool.statistics().pageTableBytes();
        var gate = new Gate();
        Task<Void> holder = Task.run(() -> {
            try (Handle own = pool.newHandle();
                    PinnedPage _ = own.pinForWriting(region, 1)) {
                gate.run();
            }
        });
        gate.awaitArrival();
        assertThatExceptionOfType(PageBusyException.class).isThrownBy(parent::fork);
        gate.open();
        holder.get();
        handle.putLong(region, 0, 1);
        assertThat(pool.statistics().pageTableBytes()).isEqualTo(tables);
    }

    /** The writer numbers the pages in order, lap after lap, so a cut at one moment has at most one step in it. */
    @Test
    void theChildIsItsParentAtOneMoment() {
        open(exact(64), 96);
        IntStream.range(0, 96).forEach(page -> handle.putLong(region, page * PAGE, 0));
        var done = new AtomicBoolean();
        Task<Void> writer = Task.run(() -> {
            try (Handle own = pool.newHandle()) {
                for (long write = 96; !done.get(); write++) {
                    own.putLong(region, write % 96 * PAGE, write / 96);
                }
            }
        });
        try {
            for (int fork = 0; fork < 200; fork++) {
                try (AddressSpace child = parent.fork()) {
                    List<Long> laps = IntStream.range(0, 96)
                            .mapToObj(page -> handle.getLong(in(child), page * PAGE))
                            .toList();
                    assertThat(laps.reversed()).isSorted();
                    assertThat(laps.getFirst() - laps.getLast()).isBetween(0L, 1L);
                }
            }
        } finally {
            done.set(true);
            writer.get();
        }
    }

    @Test
    void aChildInheritsRightsAndGlobalRegionsButNothingPurgeable() {
        pool = pools.open(exact(8));
        handle = pool.newHandle();
        region = pool.mapAnonymous(3 * PAGE);
        region.protect(0, PAGE, Protection.READ_ONLY);
        region.unmap(PAGE, PAGE);
        pool.mapPurgeable(PAGE);
        Region global = pool.mapGlobal(PAGE);
        AddressSpace child = pool.fork();
        assertThat(child.regions()).singleElement().returns(region.areas(), Region::areas);
        assertThat(global.address()).isNegative();
        assertThat(child.regionAt(global.address())).containsSame(global);
    }
}
