package io.pagelab;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static io.pagelab.testing.Pools.stamp;
import static io.pagelab.testing.Pools.stampOf;
import static io.pagelab.testing.Pools.wrongPages;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.pagelab.error.StoreException;
import io.pagelab.testing.FaultyStore;
import io.pagelab.testing.Gate;
import io.pagelab.testing.Pools;
import io.pagelab.testing.Task;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Forks that meet pins, waiting writers, failing stores and closes. */
class ForkUnderLoadTest {
    @RegisterExtension
    final Pools pools = new Pools();

    private final FaultyStore swap = new FaultyStore();
    private PagePool pool;
    private Handle handle;
    private AddressSpace parent;
    private Region region;

    private void open(int frames, int pages) {
        pool = pools.open(exact(frames).store(_ -> swap).latchLimit(Duration.ofMinutes(2)));
        handle = pool.newHandle();
        parent = pool.newSpace();
        region = parent.mapAnonymous((long) pages * PAGE);
        stamp(handle, region, 0, pages);
    }

    private Region in(AddressSpace space) {
        return space.regionAt(region.address()).orElseThrow();
    }

    private Task<Void> write(long page, long value) {
        return Task.run(() -> {
            try (Handle own = pool.newHandle()) {
                own.putLong(region, page * PAGE, value);
            }
        });
    }

    @Test
    void theHolderOfAPinMayWaitForAnotherWriterAndChangeRegions() {
        open(8, 2);
        Task<AddressSpace> fork;
        try (PinnedPage pin = handle.pinForWriting(region, 1)) {
            fork = Task.call(parent::fork).awaitBlocked();
            write(0, 5).get();
            parent.mapAnonymous(PAGE);
            pin.segment().set(JAVA_LONG, 0, 6);
        }
        AddressSpace child = fork.get();
        assertThat(child.regions()).hasSize(2);
        assertThat(List.of(handle.getLong(in(child), 0), handle.getLong(in(child), PAGE)))
                .containsExactly(5L, 6L);
        assertThat(pool.engine.parts().spaces().all()).hasSize(3);
    }

    @Test
    void aThreadCannotForkPastItsOwnWritePin() {
        open(8, 2);
        try (PinnedPage _ = handle.pinForWriting(region, 1)) {
            assertThatIllegalStateException().isThrownBy(parent::fork).withMessageContaining("wait for itself");
        }
        assertThat(pool.engine.parts().spaces().all()).hasSize(2);
    }

    /** The first fork is held up while it evicts a page, to make room for the copy of the pinned one. */
    @Test
    void aWriterThatOneForkHeldBackGoesBeforeTheNext() {
        open(4, 4);
        var gate = new Gate();
        swap.duringWrite = gate;
        try (PinnedPage _ = handle.pinForReading(region, 3)) {
            Task<List<AddressSpace>> forks = Task.call(() -> List.of(parent.fork(), parent.fork()));
            gate.awaitArrival();
            Task<Void> writer = write(2, 5).awaitBlocked();
            gate.open();
            writer.get();
            assertThat(forks.get())
                    .map(child -> handle.getLong(in(child), 2 * PAGE))
                    .containsExactly(stampOf(2), 5L);
        }
    }

    @Test
    void aForkThatFailsHalfWayGivesBackWhatItHadShared() {
        open(4, 8);
        try (PinnedPage _ = handle.pinForReading(region, 7)) {
            PoolStatistics before = pool.statistics();
            swap.failAllWrites(true);
            assertThatExceptionOfType(StoreException.class).isThrownBy(parent::fork);
            pool.checkInvariants();
            assertThat(pool.statistics().pageTableBytes()).isEqualTo(before.pageTableBytes());
        }
        handle.putLong(region, 6 * PAGE + 8, 1);
        assertThat(pool.statistics().copiesOnWrite()).isZero();
        assertThat(wrongPages(handle, region, 0, 8)).isEmpty();
    }

    @Test
    void whileSwapIsJammedBothSidesReadEverythingAndAWriteChangesNothing() {
        open(4, 8);
        Region copy = in(parent.fork());
        swap.failAllWrites(true);
        assertThatExceptionOfType(StoreException.class).isThrownBy(() -> handle.putLong(copy, 7 * PAGE, 1));
        assertThat(wrongPages(handle, copy, 0, 8)).isEmpty();
        assertThat(wrongPages(handle, region, 0, 8)).isEmpty();
        swap.failAllWrites(false);
        handle.putLong(copy, 7 * PAGE, 1);
        assertThat(wrongPages(handle, region, 0, 8)).isEmpty();
    }

    @Test
    void closingThePoolEndsAForkThatWaits() {
        open(8, 2);
        handle.pinForWriting(region, 1);
        Task<AddressSpace> fork = Task.call(parent::fork).awaitBlocked();
        pool.close();
        assertThatIllegalStateException().isThrownBy(fork::get).withMessageStartingWith("the pool is clos");
    }

    @Test
    void xnuThrowsAwayNoFrameThatADiscardedRegionShares() {
        pool = pools.open(exact(64).policy("xnu").reclaimer("xnu").steppedBy(() -> 0));
        handle = pool.newHandle();
        region = pool.mapAnonymous(8 * PAGE);
        stamp(handle, region, 0, 8);
        Region copy = in(pool.fork());
        try (PinnedPage _ = handle.pinForReading(region, 0)) {
            assertThatIllegalStateException().isThrownBy(region::discard); // Which keeps it half done.
            stamp(handle, pool.mapAnonymous(500 * PAGE), 0, 500);
        }
        assertThat(wrongPages(handle, copy, 0, 8)).isEmpty();
    }
}
