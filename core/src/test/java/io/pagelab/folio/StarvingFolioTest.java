package io.pagelab.folio;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.AddressSpace;
import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.Region;
import io.pagelab.error.OutOfFramesException;
import io.pagelab.error.QuotaException;
import io.pagelab.testing.Eventually;
import io.pagelab.testing.FaultyStore;
import io.pagelab.testing.Pools;
import java.time.Duration;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A folio that cannot be had must fail at the stall limit, even though pages keep leaving for it. */
class StarvingFolioTest {
    @RegisterExtension
    final Pools pools = new Pools();

    @Test
    void smallerFaultsThatTakeItsRoomUnderAQuotaDoNotKeepItForGood() {
        int quota = 4;
        var swap = new FaultyStore();
        PagePool pool = pools.open(
                exact(64).store(_ -> swap).stallLimit(Duration.ofMillis(20)).set("readAhead", "0"));
        AddressSpace space = pool.newSpace();
        space.setQuota(quota);
        Region small = space.mapAnonymous(1L << 32);
        Region folio = space.mapAnonymous(quota * PAGE, quota * PAGE);
        Handle rival = pool.newHandle();
        var turn = new AtomicLong();
        Runnable takeRoom = () -> {
            while (space.chargedFrames() < quota) {
                rival.putLong(small, turn.incrementAndGet() * PAGE, 1);
            }
        };
        takeRoom.run();
        swap.duringWrite = takeRoom;

        assertThatThrownBy(() -> pool.newHandle().getLong(folio, 0))
                .isInstanceOf(QuotaException.class)
                .hasMessageContaining("other faults took the room");
    }

    @Test
    void butRoomThatIsMadeAfterTheLimitIsStillUsed() {
        Duration limit = Duration.ofMillis(5);
        var swap = new FaultyStore();
        PagePool pool = pools.open(exact(64).store(_ -> swap).stallLimit(limit).set("readAhead", "0"));
        AddressSpace space = pool.newSpace();
        space.setQuota(4);
        Region small = space.mapAnonymous(1L << 32);
        Region folio = space.mapAnonymous(2 * PAGE, 2 * PAGE);
        Handle rival = pool.newHandle();
        Pools.stamp(rival, small, 0, 4);
        swap.duringWrite = () -> {
            int write = swap.writes.get();
            if (write == 2 || write == 3) {
                Pools.stamp(rival, small, 10 + write, 11 + write);
            } else if (write == 4) {
                long start = System.nanoTime();
                Eventually.holds(() -> System.nanoTime() - start > limit.toNanos());
            }
        };

        assertThat(pool.newHandle().getLong(folio, 0)).isZero();
        assertThat(swap.writes).hasValue(4);
    }

    @Test
    void theCompressorIsNotEmptiedForItBeyondTheLimit() {
        var clock = new AtomicLong();
        var swap = new FaultyStore();
        PagePool pool = pools.open(exact(256)
                .policy("xnu")
                .reclaimer("xnu")
                .store(_ -> swap)
                .stallLimit(Duration.ofSeconds(1))
                .steppedBy(clock::get));
        Handle handle = pool.newHandle();
        Region folio = pool.mapAnonymous(128 * PAGE, 128 * PAGE);
        Region small = pool.mapAnonymous(1024 * PAGE);
        for (long page = 0; page < 200; page++) {
            handle.putLong(small, page * PAGE, 1);
        }
        for (long page = 0; page < 200; page += 20) {
            handle.pinForReading(small, page); // Some in each half of the pool.
        }
        var random = new SplittableRandom(1);
        byte[] half = new byte[PAGE / 2];
        for (long page = 200; page < small.pages(); page++) {
            random.nextBytes(half);
            handle.write(small, page * PAGE, half, 0, half.length);
        }
        long before = compressorFrames(pool);
        swap.duringWrite = () -> clock.addAndGet(TimeUnit.SECONDS.toNanos(1));

        assertThatThrownBy(() -> handle.getLong(folio, 0)).isInstanceOf(OutOfFramesException.class);

        assertThat(before).isGreaterThan(64);
        assertThat(compressorFrames(pool)).isGreaterThan(before / 2);
    }

    private static long compressorFrames(PagePool pool) {
        return pool.statistics().reclaimerCounters().get("compressor.frames");
    }
}
