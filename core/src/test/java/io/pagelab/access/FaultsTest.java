package io.pagelab.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.pagelab.config.Config;
import io.pagelab.design.PlainDesign;
import io.pagelab.error.UnmappedException;
import io.pagelab.frame.Frames;
import io.pagelab.memory.NativeMemory;
import io.pagelab.policy.Clock;
import io.pagelab.pool.Engine;
import io.pagelab.pool.Settings;
import io.pagelab.reclaim.Demand;
import io.pagelab.space.Mapping;
import io.pagelab.space.Rights;
import io.pagelab.space.Space;
import io.pagelab.store.MemoryStore;
import io.pagelab.table.Entry;
import io.pagelab.table.PageTable;
import io.pagelab.tlb.Tlb;
import io.pagelab.worker.Worker;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class FaultsTest {
    private static final int PAGE = 64;
    private static final Duration LIMIT = Duration.ofSeconds(5);

    private final Engine engine = Engine.open(
            new Settings(
                    new Settings.Geometry(1, 6, PageTable.MIN_DEPTH, 1),
                    view -> new Clock(view, true),
                    new PlainDesign(new Demand(), 0),
                    memory -> new MemoryStore(memory, PAGE, 4),
                    4,
                    new Settings.Pressure(LIMIT),
                    LIMIT,
                    () -> 0,
                    Config.EMPTY),
            new NativeMemory());

    @AfterEach
    void close() {
        engine.close();
    }

    /** As a read of a jammed pool would, that had translated its address just before the unmap. */
    @Test
    void aReadPastTheFramesFindsNoZerosInAHole() {
        Mapping region = engine.regions().map(PAGE, null);
        engine.newAccessor().store(region, 0, Long.BYTES, 42);
        engine.regions().setRights(region, 0, PAGE, Rights.UNMAPPED);
        Worker worker = engine.parts().workers().open();

        assertThatExceptionOfType(UnmappedException.class)
                .isThrownBy(() -> engine.parts().faults().readWithoutFrame(region, 0, worker));
        engine.checkInvariants();
    }

    @Test
    void aReloadThroughAReusedLeafLeavesTheOtherPageAlone() {
        AccessParts pool = engine.parts();
        Space space = pool.spaces().home();
        Mapping mine = engine.regions().map(PAGE, null);
        Mapping other = engine.regions().map(2 * PAGE, null);
        Worker worker = pool.workers().open();
        var tlb = new Tlb(pool.spaces(), worker.counters(), 1, null);

        // The leaf lives for as long as a fault that fails, and then serves the other region.
        int leaf = space.pageTable().holdLeaf(mine.firstPage(), Entry.EMPTY);
        long entryId = tlb.translate(mine, 0);
        space.pageTable().release(leaf);
        Accessor accessor = engine.newAccessor();
        accessor.store(other, 0, Long.BYTES, 42);
        accessor.load(other, PAGE, Long.BYTES);
        long foreign = space.entries().get(entryId);
        assertThat(Entry.isEvicted(foreign)).isTrue();

        int frame = pool.faults()
                .reload(mine, 0, entryId, foreign, tlb, pool.evictors().newScan(worker));

        assertThat(frame).isEqualTo(Frames.NONE);
        assertThat(space.entries().get(entryId)).isEqualTo(foreign);
        assertThat(accessor.load(other, 0, Long.BYTES)).isEqualTo(42);
        assertThat(accessor.load(mine, 0, Long.BYTES)).isZero();
        engine.checkInvariants();
    }
}
