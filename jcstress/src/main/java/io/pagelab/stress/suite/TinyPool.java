package io.pagelab.stress.suite;

import io.pagelab.access.Accessor;
import io.pagelab.config.Config;
import io.pagelab.design.Design;
import io.pagelab.design.PlainDesign;
import io.pagelab.design.ReclaimParts;
import io.pagelab.evict.FaultRules;
import io.pagelab.evict.PolicyView;
import io.pagelab.evict.Scan;
import io.pagelab.frame.Bank;
import io.pagelab.frame.Frames;
import io.pagelab.memory.Memory;
import io.pagelab.policy.Clock;
import io.pagelab.pool.Engine;
import io.pagelab.pool.Settings;
import io.pagelab.reclaim.Demand;
import io.pagelab.shootdown.TlbMode;
import io.pagelab.shootdown.TlbSettings;
import io.pagelab.space.Mapping;
import io.pagelab.spi.Policy;
import io.pagelab.spi.Reclaimer;
import io.pagelab.store.MemoryStore;
import io.pagelab.store.Swap;
import io.pagelab.table.Entry;
import io.pagelab.table.PageTable;
import io.pagelab.table.Tables;
import io.pagelab.worker.Counter;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;

/** A whole pool that is small enough to build for every sample. Its clock stands still, so it starts no thread. */
public final class TinyPool {
    static final int PAGE_SHIFT = 6;
    static final int PAGE_SIZE = 1 << PAGE_SHIFT;

    /** The outcomes in which {@link #audit} found something, and what they mean. */
    static final String UNSOUND = ".*broken invariant.*";

    static final String UNSOUND_MEANS = "A frame, table, swap slot or pin has two owners, or none.";

    private static final int SWAP_SLOTS = 4;

    /** Long enough for an actor that has lost its processor, and shorter than JCStress waits. */
    private static final Duration WAIT_LIMIT = Duration.ofSeconds(20);

    interface SwapMaker {
        Swap over(Swap area, Frames frames, Memory memory);
    }

    private final Engine engine;

    private TinyPool(int frames, int tableDepth, Function<PolicyView, Policy> policy, Design design) {
        this(new Settings.Geometry(frames, PAGE_SHIFT, tableDepth, 1), policy, design, Config.EMPTY);
    }

    private TinyPool(Settings.Geometry geometry, Function<PolicyView, Policy> policy, Design design, Config config) {
        var settings = new Settings(
                geometry,
                policy,
                design,
                memory -> new MemoryStore(memory, PAGE_SIZE, SWAP_SLOTS),
                SWAP_SLOTS,
                new Settings.Pressure(WAIT_LIMIT),
                WAIT_LIMIT,
                () -> 0,
                config);
        engine = Engine.open(settings, new HeapMemory());
    }

    public static TinyPool of(int frames) {
        return withPolicy(frames, TinyPool::coldClock);
    }

    static TinyPool withPolicy(int frames, Function<PolicyView, Policy> policy) {
        return new TinyPool(frames, PageTable.MIN_DEPTH, policy, new PlainDesign(new Demand(), 0));
    }

    static TinyPool withReclaimer(int frames, Reclaimer reclaimer) {
        return new TinyPool(frames, PageTable.MIN_DEPTH, TinyPool::coldClock, new PlainDesign(reclaimer, 0));
    }

    static TinyPool withDesign(int frames, Function<PolicyView, Policy> policy, Design design) {
        return new TinyPool(frames, PageTable.MIN_DEPTH, policy, design);
    }

    /** Whose dirty pages go to what {@code maker} puts in the place of the swap area. */
    static TinyPool withSwap(int frames, SwapMaker maker) {
        return withDesign(frames, TinyPool::coldClock, new Design() {
            @Override
            public int lowWatermark(Bank bank) {
                return 0;
            }

            @Override
            public Swap swap(Swap area, Frames all, Memory memory) {
                return maker.over(area, all, memory);
            }

            @Override
            public FaultRules install(ReclaimParts pool) {
                return new PlainDesign(new Demand(), 0).install(pool);
            }
        });
    }

    /** With two lines in each tag of a TLB: one for the even leaves, and one for the odd. */
    static TinyPool withTlb(int frames, TlbMode mode) {
        var geometry = new Settings.Geometry(frames, PAGE_SHIFT, PageTable.MIN_DEPTH, 2);
        Config config = Config.EMPTY.with(TlbSettings.MODE, mode);
        return new TinyPool(geometry, TinyPool::coldClock, new PlainDesign(new Demand(), 0), config);
    }

    /** Half the time lazy, and otherwise with shootdowns. */
    static TinyPool withAnyTlb(int frames) {
        return withTlb(frames, ThreadLocalRandom.current().nextBoolean() ? TlbMode.LAZY : TlbMode.BATCHED);
    }

    /** With a level of tables between the root and the leaves. */
    static TinyPool withThreeLevels(int frames) {
        return new TinyPool(frames, 3, TinyPool::coldClock, new PlainDesign(new Demand(), 0));
    }

    /** The first word of a page. */
    static long load(Accessor accessor, Mapping region, int page) {
        return accessor.load(region, (long) page * PAGE_SIZE, Long.BYTES);
    }

    static void store(Accessor accessor, Mapping region, int page, long value) {
        accessor.store(region, (long) page * PAGE_SIZE, Long.BYTES, value);
    }

    public Engine engine() {
        return engine;
    }

    Accessor newAccessor() {
        return engine.newAccessor();
    }

    Scan newScan() {
        return engine.parts().evictors().newScan(engine.parts().workers().open());
    }

    Mapping mapAnonymous(int pages) {
        return engine.regions().map((long) pages * PAGE_SIZE, null);
    }

    /** Forks a space that has only this region, and returns the child's. */
    Mapping fork(Mapping region) {
        return engine.fork(region.space()).mappings().getFirst();
    }

    /** Half the time, loads and evicts a region's first page: a fault on an evicted entry does not hold the leaf. */
    void perhapsMakeEvicted(Accessor accessor, Mapping region) {
        if (ThreadLocalRandom.current().nextBoolean()) {
            load(accessor, region, 0);
            newScan().reclaim(1, 0, 0);
        }
    }

    /** The page table's entry for a page whose leaf exists. */
    long entry(Mapping region, int page) {
        long leaf = region.space().pageTable().findLeaf(region.firstPage() + page);
        return engine.view().tables().entries().get(Tables.entryId(Entry.table(leaf), Tables.indexOf(page)));
    }

    long count(Counter counter) {
        return engine.parts().workers().totals().get(counter);
    }

    /** For an arbiter: "sound", or the invariant that is broken. */
    String audit() {
        try {
            engine.checkInvariants();
            return "sound";
        } catch (IllegalStateException broken) {
            String message = String.valueOf(broken.getMessage());
            return message.matches(UNSOUND) ? message : "broken invariant: " + message;
        }
    }

    /** A page that it loads starts with its accessed bit clear. */
    static Policy coldClock(PolicyView view) {
        return new Clock(view, false);
    }
}
