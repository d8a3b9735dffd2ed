package io.pagelab.policy;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.Region;
import io.pagelab.testing.Pools;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class BackoffClockTest {
    private static final int FRAMES = 64;
    private static final int HOT = 32;

    @RegisterExtension
    final Pools pools = new Pools();

    private PagePool pool;
    private Handle handle;
    private Region region;
    private int nextUnused = HOT;

    @Test
    void pagesThatKeptBeingUsedOutlastAScanThatFlushesAPlainClock() {
        assertThat(hotPagesLostToAScan("clock", 2 * FRAMES)).isEqualTo(HOT);
        assertThat(hotPagesLostToAScan("clock-backoff", 2 * FRAMES)).isLessThan(HOT / 2);
    }

    @Test
    void pagesThatAreNoLongerUsedLeaveWithinNineLaps() {
        assertThat(hotPagesLostToAScan("clock-backoff", 9 * FRAMES)).isEqualTo(HOT);
    }

    @Test
    void aNewPageInheritsNoRestFromItsFrame() {
        open("clock-backoff");
        warm();
        region.close();
        region = pool.mapAnonymous(10_000 * PAGE);
        read(0, HOT);

        scan(FRAMES + HOT);

        assertThat(read(0, HOT)).isEqualTo(HOT);
    }

    @Test
    void aPoolOfRestingPagesNeedsNoSweep() {
        open("clock-backoff");
        for (int round = 0; round < 200; round++) {
            read(0, FRAMES - 1);
            read(FRAMES + round, 1);
            read(FRAMES + round, 1);
        }
        assertThat(pool.statistics().evictions()).isGreaterThan(100);
        assertThat(pool.statistics().fallbackSweeps()).isZero();
    }

    @Test
    void itFaultsLessThanEitherPlainClockOnASkewedLoad() {
        assertThat(faultsOfASkewedLoad("clock-backoff"))
                .isLessThan(faultsOfASkewedLoad("clock-cold"))
                .isLessThan(faultsOfASkewedLoad("clock") * 9 / 10);
    }

    private long faultsOfASkewedLoad(String policy) {
        open(policy);
        var random = new SplittableRandom(1);
        for (int access = 0; access < 50_000; access++) {
            read((int) Math.pow(10 * FRAMES, random.nextDouble()), 1);
        }
        return handle.faults();
    }

    private long hotPagesLostToAScan(String policy, int length) {
        open(policy);
        warm();
        scan(length);
        return read(0, HOT);
    }

    private void open(String policy) {
        pool = pools.open(exact(FRAMES).policy(policy));
        handle = pool.newHandle();
        region = pool.mapAnonymous(10_000 * PAGE);
    }

    private void warm() {
        for (int round = 0; round < 200; round++) {
            read(0, HOT);
            scan(8);
        }
        read(0, HOT);
    }

    private void scan(int length) {
        read(nextUnused, length);
        nextUnused += length;
    }

    /** Returns how many faulted. */
    private long read(int first, int count) {
        long before = handle.faults();
        for (long page = first; page < first + count; page++) {
            handle.getLong(region, page * PAGE);
        }
        return handle.faults() - before;
    }
}
