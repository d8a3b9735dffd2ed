package io.pagelab.pool;

import io.pagelab.access.AccessParts;
import io.pagelab.access.Accessor;
import io.pagelab.access.Faults;
import io.pagelab.access.HitParts;
import io.pagelab.access.Starvation;
import io.pagelab.design.Design;
import io.pagelab.design.ReclaimParts;
import io.pagelab.evict.BatchCollector;
import io.pagelab.evict.EvictionParts;
import io.pagelab.evict.Evictors;
import io.pagelab.evict.FaultRules;
import io.pagelab.evict.FrameAllocator;
import io.pagelab.evict.Mover;
import io.pagelab.evict.Policies;
import io.pagelab.evict.PolicyView;
import io.pagelab.frame.Bank;
import io.pagelab.frame.FrameBatch;
import io.pagelab.frame.Frames;
import io.pagelab.memory.Memory;
import io.pagelab.memory.Simulator;
import io.pagelab.pressure.MinTtl;
import io.pagelab.pressure.OomKiller;
import io.pagelab.reclaim.Daemons;
import io.pagelab.reclaim.ReclaimerDriver;
import io.pagelab.space.Space;
import io.pagelab.spi.Policy;
import io.pagelab.spi.Reclaimer;
import io.pagelab.store.Failures;
import io.pagelab.store.SlotBitmap;
import io.pagelab.store.Swap;
import io.pagelab.store.SwapArea;
import io.pagelab.table.Tables;
import io.pagelab.worker.Workers;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongSupplier;

/** Wires the parts of a pool together, and takes them down again. Any thread may call any method. */
public final class Engine {
    private final Memory memory;
    private final AccessParts parts;
    private final Policies policies;
    private final Daemons daemons;
    private final Regions regions;
    private final Map<String, Integer> watermarks;
    private final Lock closing = new ReentrantLock();

    /** Takes over {@code memory}: it is closed with the engine, or at once if this fails. */
    public static Engine open(Settings settings, Memory memory) {
        SwapArea area = null;
        try {
            area = new SwapArea(settings.swapStore().apply(memory), new SlotBitmap(memory, settings.swapSlots()));
            var engine = new Engine(settings, memory, area);
            if (settings.virtualClock() == null) {
                engine.goLive();
            } else if (settings.virtualClock() instanceof Simulator) {
                engine.daemons.start();
            }
            return engine;
        } catch (RuntimeException | Error failure) {
            try (memory) {
                if (area != null) {
                    area.close();
                }
            }
            throw failure;
        }
    }

    private Engine(Settings settings, Memory memory, SwapArea area) {
        Settings.Geometry geometry = settings.geometry();
        Settings.Pressure pressure = settings.pressure();
        Design design = settings.design();
        Simulator simulator = Simulator.of(settings.virtualClock());
        boolean stepped = settings.virtualClock() != null && simulator == null;
        LongSupplier clock = Objects.requireNonNullElse(settings.virtualClock(), System::nanoTime);

        Space space = newSpace(geometry, memory);
        Frames frames = newFrames(design.banks(geometry.frames(), geometry.pageShift()), memory, space);
        Swap swap = design.swap(area, frames, memory);
        int processors = Settings.processors(settings.virtualClock());
        var workers = new Workers(
                frames, bank -> FrameBatch.Sizes.forPool(bank.count(), design.lowWatermark(bank), processors));

        this.memory = memory;
        this.policies = new Policies(
                frames, bank -> new PolicyView(memory, frames, bank, space, swap, workers, clock), settings.policy());
        var minTtl = new MinTtl(pressure.minTtl(), policies.of(frames.home()), memory, frames.count(), clock);
        var mover = new Mover(frames, space.entries(), policies, minTtl);
        var eviction = new EvictionParts(frames, space, swap, policies, mover, minTtl);
        var evictors = new Evictors(eviction);
        var collector = new BatchCollector(workers, frames.count());

        this.daemons = new Daemons(clock);
        var killer = new OomKiller(
                space, () -> (long) frames.count() + swap.used(), pressure.handler(), pressure.stallLimit());
        Runnable declare = declarerFor(killer, daemons);
        FaultRules rules = design.install(new ReclaimParts(
                memory,
                eviction,
                evictors,
                workers,
                collector,
                daemons,
                declare,
                clock,
                stepped,
                pressure.stallLimit()));

        // With a handler, memory should come from a kill. In virtual time, waiting would age no page.
        var limits = new FrameAllocator.Limits(pressure.stallLimit(), !killer.hasHandler() && !stepped, clock);
        this.parts = new AccessParts(
                frames,
                space,
                swap,
                workers,
                evictors,
                rules,
                new Faults(eviction, rules, new FrameAllocator(eviction, collector, rules, limits), clock),
                killer,
                new HitParts(frames.home().bytes(), frames.words(), space.entries(), space),
                stepped ? new Starvation() : new Starvation(clock),
                geometry.tlbLines(),
                settings.latchLimit());
        this.regions = new Regions(parts, policies);
        this.watermarks = design.watermarks(frames.home());
    }

    public Map<String, Integer> watermarks() {
        return watermarks;
    }

    private static Space newSpace(Settings.Geometry geometry, Memory memory) {
        // A shallower tree has fewer tables, so it adds fewer at a time.
        int expectedTables = (int) (geometry.expectedPages() / Tables.ENTRIES) + geometry.tableDepth();
        var tables = new Tables(memory, expectedTables, geometry.tableDepth() - 1);
        return new Space(tables, geometry.tableDepth(), geometry.pageShift());
    }

    private static Frames newFrames(List<Bank.Shape> shapes, Memory memory, Space space) {
        try {
            return new Frames(memory, shapes, space::advanceGeneration);
        } catch (UncheckedIOException failure) {
            throw Failures.cannot(String.valueOf(failure.getMessage()), Objects.requireNonNull(failure.getCause()));
        }
    }

    /** The handler gets a daemon of its own, so that however long it takes, reclaim goes on. */
    private static Runnable declarerFor(OomKiller killer, Daemons daemons) {
        if (!killer.hasHandler()) {
            return () -> {};
        }
        ReclaimerDriver driver = daemons.add("out-of-memory", _ -> {
            killer.serveRequest();
            return Reclaimer.UNTIL_WOKEN;
        });
        return () -> {
            killer.request();
            driver.wake();
        };
    }

    /** Stepped pools are simulations that come and go by the dozen, so they leave the JIT's constant to others. */
    private void goLive() {
        daemons.start();
        parts.hitParts().offerAsConstant();
    }

    public Accessor newAccessor() {
        parts.space().requireOpen();
        return new Accessor(parts);
    }

    public AccessParts parts() {
        return parts;
    }

    public Regions regions() {
        return regions;
    }

    public Policies policies() {
        return policies;
    }

    /** The home bank's. */
    public Policy policy() {
        return policies.of(parts.frames().home());
    }

    /** Of the home bank. */
    public PolicyView view() {
        return policies.viewOf(parts.frames().home());
    }

    public Daemons daemons() {
        return daemons;
    }

    /** Off-heap bytes that are neither page contents nor page tables. */
    public long metadataBytes() {
        return memory.wordBytes() - parts.space().tables().bytesReserved();
    }

    /** For a pool that no thread is using. The background reclaimer may be running. */
    public void checkInvariants() {
        parts.space().requireOpen();
        daemons.whilePaused(() -> new InvariantChecker(parts).check());
    }

    /** If a dirty page cannot be saved, this throws and the pool stays open. */
    public void close() {
        Space space = parts.space();
        closing.lock();
        try {
            if (space.isClosed()) {
                return;
            }
            space.beginClose();
            try {
                regions.flushAllForClose();
                space.finishClose();
            } finally {
                if (!space.isClosed()) {
                    space.cancelClose();
                }
            }
            release();
        } finally {
            closing.unlock();
        }
    }

    /** The stores go before the memory, because closing a file ends the system calls that keep the memory in use. */
    private void release() {
        try (memory) {
            daemons.stop();
            try {
                regions.closeAllStores();
            } finally {
                parts.space().forgetMappings();
                parts.swap().close();
            }
        }
    }
}
