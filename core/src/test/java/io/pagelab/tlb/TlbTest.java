package io.pagelab.tlb;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.Handle;
import io.pagelab.Insides;
import io.pagelab.PagePool;
import io.pagelab.PoolStatistics;
import io.pagelab.Protection;
import io.pagelab.Region;
import io.pagelab.error.ProtectionException;
import io.pagelab.space.Mapping;
import io.pagelab.space.Space;
import io.pagelab.space.Spaces;
import io.pagelab.table.Entry;
import io.pagelab.table.PageTable;
import io.pagelab.table.Tables;
import io.pagelab.testing.Pools;
import io.pagelab.worker.Counter;
import io.pagelab.worker.Counters;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TlbTest {
    private static final long LEAF = (long) Tables.ENTRIES * PAGE;
    private static final int LEAVES = 3;

    @RegisterExtension
    final Pools pools = new Pools();

    private PagePool pool;
    private Handle handle;
    private Region region;

    /** What one step added to the counters. */
    private record Cost(long flushes, long pages, long misses) {}

    @Test
    void spacesTakeTheSixSlotsInTurn() {
        Spaces spaces = Insides.of(pools.open(exact(1))).parts().spaces();
        List<Space> seven = Stream.generate(spaces::newSpace).limit(7).toList();
        var counters = new Counters();
        var asids = new Asids(counters, 4);

        assertThat(seven.stream()
                        .map(space -> asids.slotOf(asids.of(space).space))
                        .toList())
                .containsExactly(0, 1, 2, 3, 4, 5, 0);
        long flushes = counters.get(Counter.TLB_FLUSHES);

        Asid second = asids.of(seven.get(1));
        second.lines[1] = 1;
        assertThat(asids.slotOf(seven.get(1))).isOne();
        assertThat(counters.get(Counter.TLB_FLUSHES)).isEqualTo(flushes);

        assertThat(asids.of(seven.get(0))).isSameAs(second);
        assertThat(second.lines).containsOnly(0);
        assertThat(counters.get(Counter.TLB_FLUSHES)).isEqualTo(flushes + 1);
    }

    @ParameterizedTest
    @CsvSource({
        "4, 5, 5, 1, PAGE_BY_PAGE",
        "4, 5, 6, 1, WHOLE_TAG",
        "6, 5, 6, 1, NOTHING",
        "4, 6, 6, 1, WHOLE_TAG",
        "4, 5, 5, 33, PAGE_BY_PAGE",
        "4, 5, 5, 34, WHOLE_TAG"
    })
    void theGenerationRule(long seen, long request, long current, long pages, Invalidation expected) {
        assertThat(Invalidation.of(seen, request, current, pages)).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"lazy", "eager", "batched"})
    void upTo33PagesCostTheirOwnLineAndMoreCostEveryLine(String mode) {
        open(mode);

        assertThat(costOf(() -> protect(0, 33))).isEqualTo(new Cost(0, 33, 1));
        assertThat(costOf(() -> protect(0, 34))).isEqualTo(new Cost(1, 0, LEAVES));
        assertThat(costOf(() -> {})).isEqualTo(new Cost(0, 0, 0));
    }

    @ParameterizedTest
    @ValueSource(strings = {"lazy", "eager"})
    void aShortRangeAcrossTwoLeavesTakesTheRightFromBoth(String mode) {
        open(mode);
        handle.putLong(region, LEAF - PAGE, 1);

        assertThat(costOf(() -> protect(Tables.ENTRIES - 1, 2))).isEqualTo(new Cost(0, 2, 2));
        assertThatThrownBy(() -> handle.putLong(region, LEAF - PAGE, 2)).isInstanceOf(ProtectionException.class);
        assertThatThrownBy(() -> handle.putLong(region, LEAF, 2)).isInstanceOf(ProtectionException.class);
    }

    /** The larger folio has its entry in a huge leaf. */
    @ParameterizedTest
    @ValueSource(ints = {4, Tables.ENTRIES})
    void soDoesOneOfFolios(int framesPerFolio) {
        int folio = framesPerFolio * PAGE;
        long border = (long) Tables.ENTRIES * folio;
        pool = pools.open(exact(3 * framesPerFolio));
        handle = pool.newHandle();
        pool.mapAnonymous(PAGE); // So that the folios do not start at address 0.
        region = pool.mapAnonymous(2 * border, folio);
        for (long offset : List.of(border - folio, border)) {
            handle.putLong(region, offset, 1);
            handle.putLong(region, offset, 1);
        }
        long misses = pool.statistics().tlbMisses();

        region.protect(border - folio, 2L * folio, Protection.READ_ONLY);

        for (long offset : List.of(border - folio, border)) {
            assertThat(handle.getLong(region, offset)).isOne();
            assertThatThrownBy(() -> handle.putLong(region, offset, 2)).isInstanceOf(ProtectionException.class);
        }
        assertThat(pool.statistics().mechanismCounters().get("tlbPageInvalidations"))
                .isEqualTo(2);
        assertThat(pool.statistics().tlbMisses() - misses).isEqualTo(2);
    }

    @Test
    void aRangeDoesNotHideATableThatWasFreedJustBefore() {
        open("lazy");
        Mapping mapping = Insides.of(region);
        PageTable table = mapping.space().pageTable();
        Region empty = pool.mapAnonymous(PAGE);
        int leaf = table.holdLeaf(Insides.of(empty).firstPage(), Entry.EMPTY); // As a fault that will back out.
        var tlb = new Tlb(mapping.space().pool(), new Counters(), 16, null);
        tlb.translate(Insides.of(empty), 0);
        assertThat(tlb.has(Insides.of(empty), 0)).isTrue();

        table.release(leaf);
        protect(0, 1);
        tlb.catchUp(mapping);

        assertThat(tlb.has(Insides.of(empty), 0)).isFalse();
    }

    @Test
    void aRangeDoesNotLetAWatchedTlbBackOnTheHitPath() {
        open("lazy");
        Mapping mapping = Insides.of(region);
        var counters = new Counters();
        var tlb = new Tlb(mapping.space().pool(), counters, 16, null);
        mapping.space().pool().replaceWatcher(null, (_, _, _) -> {});
        tlb.catchUp(mapping);

        protect(0, 1);
        tlb.catchUp(mapping);

        assertThat(counters.get(Counter.TLB_PAGES_INVALIDATED)).isOne();
        assertThat(tlb.admitsHit()).isFalse();
    }

    @Test
    void aTagThatMissedTwoRequestsIsEmptied() {
        open("lazy");

        assertThat(costOf(() -> {
                    protect(0, 1);
                    protect(Tables.ENTRIES, 1);
                }))
                .isEqualTo(new Cost(1, 0, LEAVES));
    }

    @Test
    void anOldRangeDoesNotStandForALaterRequestWithNone() {
        open("lazy");
        costOf(() -> protect(0, 1));

        assertThat(costOf(Insides.of(region).space()::invalidateAll)).isEqualTo(new Cost(1, 0, LEAVES));
    }

    @Test
    void aRequestThatFindsTheRecordBusyEmptiesTheTag() {
        open("lazy");
        assertThat(Insides.of(region).space().lastRequest().tryBegin(0, 0, 1)).isTrue();

        assertThat(costOf(() -> protect(0, 1))).isEqualTo(new Cost(1, 0, LEAVES));
    }

    @Test
    void anotherSpaceKeepsItsLinesAndItsRequestsToItself() {
        open("lazy");
        Region other = pool.newSpace().mapAnonymous(LEAF);
        handle.putLong(other, 0, 1);
        handle.getLong(other, 0);

        assertThat(costOf(() -> other.protect(0, LEAF, Protection.READ_ONLY))).isEqualTo(new Cost(0, 0, 0));
        assertThatThrownBy(() -> handle.putLong(other, 0, 2)).isInstanceOf(ProtectionException.class);
    }

    @Test
    void globalLinesSurviveEverySwitchAndFlushButTheirOwn() {
        open("lazy");
        region = pool.mapGlobal(LEAVES * LEAF);
        warmUp();
        for (int space = 0; space < 2 * Asids.SLOTS; space++) {
            try (Region passing = pool.newSpace().mapAnonymous(PAGE)) {
                handle.getLong(passing, 0);
            }
        }

        assertThat(costOf(() -> {})).isEqualTo(new Cost(0, 0, 0));
        assertThat(costOf(() -> protect(0, 34))).isEqualTo(new Cost(1, 0, LEAVES));
    }

    private void open(String mode) {
        pool = pools.open(exact(16).set("tlb.mode", mode));
        handle = pool.newHandle();
        region = pool.mapAnonymous(LEAVES * LEAF);
        warmUp();
    }

    private void warmUp() {
        for (int leaf = 0; leaf < LEAVES; leaf++) {
            handle.putLong(region, leaf * LEAF, 1);
            handle.getLong(region, leaf * LEAF);
        }
    }

    private void protect(long page, long pages) {
        region.protect(page * PAGE, pages * PAGE, Protection.READ_ONLY);
    }

    /** Of a change, and of a read in each leaf after it. */
    private Cost costOf(Runnable change) {
        PoolStatistics before = pool.statistics();
        change.run();
        for (int leaf = 0; leaf < LEAVES; leaf++) {
            assertThat(handle.getLong(region, leaf * LEAF)).isOne();
        }
        PoolStatistics after = pool.statistics();
        return new Cost(
                after.mechanismCounters().get("tlbFlushes")
                        - before.mechanismCounters().get("tlbFlushes"),
                after.mechanismCounters().get("tlbPageInvalidations")
                        - before.mechanismCounters().get("tlbPageInvalidations"),
                after.tlbMisses() - before.tlbMisses());
    }
}
