package io.pagelab.xnu;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static io.pagelab.testing.Pools.stamp;
import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.Handle;
import io.pagelab.Insides;
import io.pagelab.PagePool;
import io.pagelab.PoolBuilder;
import io.pagelab.PoolStatistics;
import io.pagelab.Region;
import io.pagelab.evict.Scan;
import io.pagelab.memory.Patience;
import io.pagelab.pool.Engine;
import io.pagelab.pressure.Footprint;
import io.pagelab.space.Space;
import io.pagelab.spi.ReclaimPass;
import io.pagelab.table.Entry;
import io.pagelab.table.Tables;
import io.pagelab.testing.FaultyStore;
import io.pagelab.testing.Pools;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** A pool with the xnu policy, whose clock and daemons a test moves by hand, and whose queues it can see. */
final class Rig {
    final AtomicLong now = new AtomicLong();
    final FaultyStore disk = new FaultyStore();
    final PagePool pool;
    final Handle handle;
    final Region anon;
    final Region file;
    final XnuPolicy policy;

    private final Engine engine;
    private final Scan direct;

    Rig(Pools pools, PoolBuilder builder) {
        pool = pools.open(builder.steppedBy(now::get));
        engine = Insides.of(pool);
        handle = pool.newHandle();
        anon = pool.mapAnonymous(100_000L * PAGE);
        file = pool.map(disk, 100_000L * PAGE);
        policy = (XnuPolicy) engine.policy();
        direct = engine.parts().evictors().newScan(engine.parts().workers().openForFreeing());
    }

    /** The reclaimer without its compressor. Each setting is "name=value", less the family's prefix. */
    static PoolBuilder xnu(int frames, String... settings) {
        PoolBuilder builder = exact(frames).policy("xnu").reclaimer("xnu").set("compressor.codec", "none");
        for (String setting : settings) {
            builder.set(
                    "xnu." + setting.substring(0, setting.indexOf('=')), setting.substring(setting.indexOf('=') + 1));
        }
        return builder;
    }

    /** A pool that can be filled to the last frame, after which one run frees {@code target}. */
    static PoolBuilder freeing(int target, int frames, String... settings) {
        return xnu(frames, settings)
                .set("xnu.reserved", "0")
                .set("xnu.min", "1")
                .set("xnu.target", "" + target);
    }

    static long counter(PagePool pool, String name) {
        PoolStatistics statistics = pool.statistics();
        Long ofPolicy = statistics.policyCounters().get(name);
        return ofPolicy != null ? ofPolicy : statistics.reclaimerCounters().get("xnu." + name);
    }

    static void await(BooleanSupplier condition) {
        var patience = new Patience(Duration.ofSeconds(30).toNanos());
        while (!condition.getAsBoolean()) {
            assertThat(patience.giveWay()).as("in time").isTrue();
        }
    }

    long counter(String name) {
        return counter(pool, name);
    }

    Pageout pageout() {
        return (Pageout) engine.parts().rules();
    }

    int free() {
        return engine.parts().frames().home().freeList().size();
    }

    void read(Region region, long from, long to) {
        LongStream.range(from, to).forEach(page -> handle.getLong(region, page * PAGE));
    }

    void write(Region region, long from, long to) {
        stamp(handle, region, from, to);
    }

    void pass(Duration time) {
        now.addAndGet(time.toNanos());
    }

    long step() {
        return pageout().scan.step(now.get());
    }

    /** Steps the scan, and not its workers, until it asks for a delay. */
    long scan() {
        long delay;
        do {
            delay = step();
        } while (delay == 0);
        return delay;
    }

    /** Files and balances the pages that have come in, as any owner of the queues does first. */
    void settle() {
        assertThat(policy.queues.tryOwn()).isTrue();
        policy.balancer.catchUp();
        policy.queues.disown();
    }

    /** Has the policy free one frame at a time, and names the region that lost each page. */
    List<Region> evictDirectly(int count, Region... regions) {
        List<Region> losers = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            long[] before = Stream.of(regions).mapToLong(this::residentPages).toArray();
            assertThat(direct.reclaim(1, ReclaimPass.FIRST_PRIORITY, 0)).isOne();
            IntStream.range(0, regions.length)
                    .filter(index -> residentPages(regions[index]) < before[index])
                    .forEach(index -> losers.add(regions[index]));
        }
        assertThat(pool.statistics().fallbackSweeps()).isZero();
        return losers;
    }

    long residentPages(Region region) {
        return Footprint.of(Insides.of(region)).resident();
    }

    List<Integer> absentPages(Region region, int from, int to) {
        return IntStream.range(from, to)
                .filter(page -> !Entry.isResident(entry(region, page)))
                .boxed()
                .toList();
    }

    PageQueue queueOf(Region region, int page) {
        assertThat(Entry.isResident(entry(region, page))).as("resident").isTrue();
        return policy.queues.queueOf(Entry.frame(entry(region, page)));
    }

    private long entry(Region region, int page) {
        Space space = Insides.of(region).space();
        long leaf = space.pageTable().findLeaf(Insides.of(region).firstPage() + page);
        return leaf == Entry.EMPTY
                ? leaf
                : space.entries().get(Tables.entryId(Entry.table(leaf), Tables.indexOf(page)));
    }
}
