package example.policy;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PoolBuilder;
import io.pagelab.Region;
import java.util.List;

/**
 * Loops over a few more pages than the pool has frames. A policy that keeps an order always evicts the page that is
 * needed next, and {@code RandomPolicy} does not. This module provides it under the name {@code random}.
 */
final class Main {
    private static final int FRAMES = 900;
    private static final int PAGES = 1000;
    private static final int LAPS = 20;

    void main() {
        for (String policy : List.of("fifo", "clock", "random")) {
            IO.println(policy + ": " + faultsUnder(policy) + " faults in " + LAPS * PAGES + " reads");
        }
    }

    /** With no background reclaimer and no read-ahead, the count is the policy's alone, and the same on every run. */
    private static long faultsUnder(String policy) {
        PoolBuilder builder = PagePool.builder()
                .frames(FRAMES)
                .policy(policy)
                .reclaimer("demand")
                .set("readAhead", "0");
        try (PagePool pool = builder.open();
                Region region = pool.mapAnonymous((long) PAGES * pool.pageSize());
                Handle handle = pool.newHandle()) {
            for (long read = 0; read < LAPS * PAGES; read++) {
                handle.getLong(region, read % PAGES * region.pageSize());
            }
            return handle.faults();
        }
    }
}
