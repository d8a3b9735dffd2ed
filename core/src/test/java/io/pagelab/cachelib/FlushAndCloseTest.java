package io.pagelab.cachelib;

import static io.pagelab.cachelib.Rig.cachelib;
import static io.pagelab.testing.Pools.PAGE;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.PinnedPage;
import io.pagelab.Region;
import io.pagelab.error.StoreException;
import io.pagelab.testing.FaultyStore;
import io.pagelab.testing.Pools;
import io.pagelab.testing.Task;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Where flush, unmap and close meet a move, or a page that is in two frames. */
class FlushAndCloseTest {
    private static final int FRAMES = 20;

    @RegisterExtension
    final Pools pools = new Pools();

    private final FaultyStore store = new FaultyStore();
    private final Rig rig = new Rig(pools, cachelib(FRAMES, "backgroundEviction=false", "numDuplicateElements=100"));
    private final Region file = rig.pool.map(store, PAGE);

    @BeforeEach
    void leaveADirtyPageBelowForTheNextStepToPromote() {
        rig.handle.putLong(file, 0, 7);
        rig.fill(FRAMES / 2, PAGE).close();
        rig.handle.getLong(file, 0);
        assertThat(rig.statistics().lowerTierHits()).isOne();
    }

    @Test
    void aPageThatMovesBeforeASyncFailsIsWrittenAgain() {
        store.duringSync = rig::step;
        store.failSync = true;
        assertThatThrownBy(file::flush).isInstanceOf(StoreException.class);
        assertThat(rig.statistics().promotions()).isOne();

        store.duringSync = () -> {};
        store.failSync = false;
        file.flush();

        assertThat(store.durableLong(0)).isEqualTo(7);
    }

    @Test
    void aFlushThatIsTheLastReaderOfADuplicateFreesTheOldFrame() {
        store.duringWrite = rig::step;
        file.flush();
        store.duringWrite = () -> {};
        assertThat(rig.statistics().promotions()).isOne();
        assertThat(rig.statistics().freeFrames()).isEqualTo(FRAMES - 1);
        assertThat(store.durableLong(0)).isEqualTo(7);
    }

    @Test
    void anUnmapWaitsForTheReadersOfTheOldFrame() {
        PinnedPage pin = pinAndPromote();
        Task<Void> unmap = Task.run(file::close).awaitBlocked();
        assertThat(pin.segment().get(JAVA_LONG, 0)).isEqualTo(7);

        pin.close();
        unmap.get();

        assertThat(rig.statistics().freeFrames()).isEqualTo(FRAMES);
        assertThat(store.durableLong(0)).isEqualTo(7);
    }

    @Test
    void closeSavesADuplicateWhoseReaderLeavesOnlyAfterwards() {
        PinnedPage pin = pinAndPromote();
        rig.pool.close();
        pin.close();
        assertThat(store.durableLong(0)).isEqualTo(7);
    }

    private PinnedPage pinAndPromote() {
        PinnedPage pin = rig.handle.pinForReading(file, 0);
        assertThat(rig.step().statistics().freeFrames()).isEqualTo(FRAMES - 2);
        return pin;
    }
}
