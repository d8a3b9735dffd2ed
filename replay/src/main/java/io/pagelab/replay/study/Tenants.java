package io.pagelab.replay.study;

import static io.pagelab.replay.model.Simulation.ACCESSES_PER_STEP;
import static io.pagelab.replay.model.Simulation.PAGE_SIZE;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PoolStatistics;
import io.pagelab.Region;
import io.pagelab.error.OutOfFramesException;
import io.pagelab.replay.model.Simulation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Anonymous regions that take turns in one pool, each playing the same script, in a virtual time that accesses and
 * reads from swap advance. Out of memory, the pool's choice of region is closed. For one thread.
 */
final class Tenants implements AutoCloseable {
    static final int MOST = 4;
    static final long ACCESS_MICROS = 20;
    static final long SWAP_IN_MICROS = 500;

    /** The pause after a refusal. Each costs a search of the whole pool, and pages must age before one can succeed. */
    private static final long BACK_OFF_MICROS = 50_000;

    private static final int EXEMPT = -1000;

    /** Enough to outweigh any difference in size, so that the latest to come is the first to go. */
    private static final int ADJUSTMENT_STEP = 333;

    private static final class Tenant {
        final Region region;
        final BitSet written = new BitSet();
        long next;

        Tenant(Region region, long first) {
            this.region = region;
            this.next = first;
        }
    }

    private final Script script;
    private final CountingStore swap;
    private final PagePool pool;
    private final Handle handle;
    private final List<Tenant> living = new ArrayList<>();
    private int admitted;
    private long turns;
    private long served;
    private long backOffs;

    Tenants(Script script, String policy, int frames, Duration minTtl) {
        this.script = script;
        int slots = MOST * script.pages();
        swap = new CountingStore(slots);
        pool = PagePool.builder()
                .steppedBy(this::nanoTime)
                .pageSize(PAGE_SIZE)
                .frames(frames)
                .policy(policy)
                .reclaimer("kswapd")
                .watermarks(Simulation.defaultWatermarks(frames))
                .store(_ -> swap)
                .swapLimit((long) slots * PAGE_SIZE)
                .minTtl(minTtl)
                .onOutOfMemory(this::kill)
                .open();
        handle = pool.newHandle();
    }

    /** Adds a region. The first is never killed. */
    void admit() {
        Region region = pool.mapAnonymous((long) script.pages() * PAGE_SIZE);
        region.adjustOomScore(admitted == 0 ? EXEMPT : admitted * ADJUSTMENT_STEP);
        living.add(new Tenant(region, (long) admitted * script.length() / MOST));
        admitted++;
    }

    void runUntil(Duration time) {
        while (nanoTime() < time.toNanos()) {
            access(living.get((int) (turns++ % living.size())));
            if (turns % ACCESSES_PER_STEP == 0) {
                pool.stepReclaimer();
            }
        }
    }

    long nanoTime() {
        return 1000 * (turns * ACCESS_MICROS + swap.reads() * SWAP_IN_MICROS + backOffs * BACK_OFF_MICROS);
    }

    int living() {
        return living.size();
    }

    long served() {
        return served;
    }

    /** Accesses that ended in running out of memory. */
    long refused() {
        return turns - served;
    }

    PoolStatistics statistics() {
        return pool.statistics();
    }

    @Override
    public void close() {
        try (pool;
                handle) {
            pool.checkInvariants();
        }
    }

    /** A first touch writes, since a page of zeros would come back from eviction for nothing. */
    private void access(Tenant tenant) {
        long access = tenant.next++;
        int page = script.page(access);
        try {
            if (script.isWrite(access) || !tenant.written.get(page)) {
                handle.putLong(tenant.region, (long) page * PAGE_SIZE, access);
                tenant.written.set(page);
            } else {
                handle.getLong(tenant.region, (long) page * PAGE_SIZE);
            }
            served++;
        } catch (OutOfFramesException _) {
            backOffs++; // Only the exempt region is left, and min-ttl protects its pages.
        } catch (IllegalStateException closed) {
            if (living.contains(tenant)) {
                throw closed;
            }
        }
    }

    private void kill(Region victim) {
        victim.discard();
        living.removeIf(tenant -> tenant.region.equals(victim));
    }
}
