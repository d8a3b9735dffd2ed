package io.pagelab.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.pagelab.memory.Memory;
import io.pagelab.memory.NativeMemory;
import io.pagelab.spi.Policy;
import io.pagelab.testing.Gate;
import io.pagelab.testing.Task;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class PageTableTest {
    private final Memory memory = new NativeMemory();
    private final Tables tables = new Tables(memory, 6, 2);
    private Runnable onUnlink = () -> {};
    private final PageTable table = new PageTable(tables, 5, () -> onUnlink.run());

    @AfterEach
    void checkAndClose() {
        try (memory) {
            assertThat(table.audit()).isEqualTo(tables.inUse());
        }
    }

    @Test
    void anAddressSplitsIntoFiveIndices() {
        long page = 0x00123456789ABCDEL >>> 12;
        assertThat(IntStream.of(4, 3, 2, 1, 0).map(level -> PageTable.index(page, level)))
                .containsExactly(18, 104, 345, 452, 427);
    }

    @Test
    void tablesAreSharedWhilePathsAgreeAndGoWithTheirLastHold() {
        int first = table.holdLeaf(0, Entry.EMPTY);
        int neighbour = table.holdLeaf(512, Entry.EMPTY);
        int distant = table.holdLeaf(1L << 44, Entry.EMPTY);
        assertThat(tables.inUse()).isEqualTo(5 + 1 + 4);
        assertThat(Entry.table(table.findLeaf(511))).isEqualTo(first);

        table.release(distant);
        table.release(first);
        assertThat(tables.inUse()).isEqualTo(5);
        assertThat(table.findLeaf(511)).isEqualTo(Entry.EMPTY);
        table.release(neighbour);
    }

    @Test
    void aHugeLeafEndsTheWalkOneOrTwoLevelsEarly() {
        long address = 5L << 27;
        for (int level = 1; level <= 2; level++) {
            long page = PageTable.number(address, level) + 7;
            int leaf = table.holdLeaf(page, Entry.EMPTY);
            List<Long> visited = new ArrayList<>();
            table.forEachLeaf(page, page + 1, (_, firstPage) -> visited.add(firstPage));

            assertThat(tables.inUse()).isEqualTo(5 - level);
            assertThat(Entry.table(table.findLeaf(page))).isEqualTo(leaf);
            assertThat(tables.isLiveLeaf(leaf)).isTrue();
            assertThat(visited).containsExactly(page - 7);
            table.release(leaf);
        }
        assertThat(IntStream.of(0, 8, 9, 17, 18, 24).map(table::leafLevelFor)).containsExactly(0, 0, 1, 1, 2, 2);
    }

    @Test
    void noWalkEntersATableForPagesOfAnotherSize() {
        for (int present = 0; present <= 2; present++) {
            int leaf = table.holdLeaf(PageTable.number(0, present), Entry.EMPTY);
            for (int other : new int[] {(present + 1) % 3, (present + 2) % 3}) {
                long page = PageTable.number(0, other);
                List<Integer> visited = new ArrayList<>();
                table.forEachLeaf(page, page + 1, (found, _) -> visited.add(found));

                assertThat(visited).isEmpty();
                assertThat(table.findLeaf(page)).isEqualTo(Entry.EMPTY);
                assertThat(table.holdLeaf(page, Entry.EMPTY)).isEqualTo(PageTable.IN_THE_WAY);
            }
            table.release(leaf);
        }
    }

    @Test
    void aStaleHintNeverHoldsTheTableThatReplacedIt() {
        int keepsParents = table.holdLeaf(1024, Entry.EMPTY);
        int original = table.holdLeaf(0, Entry.EMPTY);
        long stale = table.findLeaf(0);
        table.release(original);
        int reused = table.holdLeaf(512, Entry.EMPTY);
        assertThat(reused).isEqualTo(original);

        int fresh = table.holdLeaf(0, stale);

        assertThat(fresh).isNotEqualTo(reused);
        IntStream.of(keepsParents, reused, fresh).forEach(table::release);
    }

    @Test
    void aThreadThatStallsWhileFreeingATableHoldsNobodyUp() {
        int dying = table.holdLeaf(0, Entry.EMPTY);
        var stalled = new Gate();
        onUnlink = stalled;
        Task<Void> freeing = Task.run(() -> table.release(dying));
        stalled.awaitArrival();

        int successor = table.holdLeaf(0, Entry.EMPTY);

        assertThat(successor).as("not reused before the TLBs are told").isNotEqualTo(dying);
        stalled.open();
        freeing.get();
        assertThat(Entry.table(table.findLeaf(0))).isEqualTo(successor);
        table.release(successor);
    }

    @Test
    void aWalkVisitsExactlyTheLeavesInItsRange() {
        var random = new SplittableRandom(3);
        var starts = new TreeSet<Long>();
        random.ints(300, 1, 37).forEach(bits -> starts.add(random.nextLong(1L << bits) * 512));
        List<Integer> held =
                starts.stream().map(page -> table.holdLeaf(page, Entry.EMPTY)).toList();
        for (int trial = 0; trial < 100; trial++) {
            long from = random.nextLong(1L << random.nextInt(36)) * 512;
            long to = from + 1 + random.nextLong(1L << random.nextInt(45));
            List<Long> visited = new ArrayList<>();
            table.forEachLeaf(from, to, (_, firstPage) -> visited.add(firstPage));
            assertThat(visited).containsExactlyElementsOf(starts.subSet(from, to));
        }
        held.forEach(table::release);
    }

    @Test
    void entryFieldsRoundTripAtTheirLimitsOrAreRefused() {
        int lastShadow = (1 << Policy.SHADOW_BITS) - 1;
        for (int slot : new int[] {-1, 0, Integer.MAX_VALUE}) {
            assertThat(Entry.slot(Entry.evicted(slot, lastShadow))).isEqualTo(slot);
            assertThat(Entry.shadow(Entry.evicted(slot, lastShadow))).isEqualTo(lastShadow);
        }
        assertThat(Entry.frame(Entry.resident((1 << 30) - 1, -1, true, true) | Entry.USES))
                .isEqualTo((1 << 30) - 1);
        assertThat(Entry.incarnation(Entry.link(Integer.MAX_VALUE, Entry.INCARNATIONS)))
                .isEqualTo(Entry.INCARNATIONS);
        assertThatIllegalArgumentException().isThrownBy(() -> Entry.evicted(0, lastShadow + 1));
        assertThatIllegalArgumentException().isThrownBy(() -> Entry.evicted(0, -1));
        assertThat(Entry.frame(Entry.resident(0, -1, false, false))).isZero();
    }
}
