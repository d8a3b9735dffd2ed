package io.pagelab.pool;

import io.pagelab.access.AccessParts;
import io.pagelab.access.Accessor;
import io.pagelab.access.Copier;
import io.pagelab.access.Faults;
import io.pagelab.access.HitParts;
import io.pagelab.access.ReadAhead;
import io.pagelab.access.Starvation;
import io.pagelab.config.PoolKeys;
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
import io.pagelab.folio.FolioAllocator;
import io.pagelab.folio.Isolation;
import io.pagelab.frame.Bank;
import io.pagelab.frame.FrameBatch;
import io.pagelab.frame.Frames;
import io.pagelab.memory.Memory;
import io.pagelab.memory.Simulator;
import io.pagelab.monitor.Monitor;
import io.pagelab.pressure.MinTtl;
import io.pagelab.pressure.OomKiller;
import io.pagelab.reclaim.Daemons;
import io.pagelab.reclaim.ReclaimerDriver;
import io.pagelab.share.Mappers;
import io.pagelab.shootdown.Shootdowns;
import io.pagelab.shootdown.TlbSettings;
import io.pagelab.space.Space;
import io.pagelab.space.Spaces;
import io.pagelab.spi.Policy;
import io.pagelab.spi.Reclaimer;
import io.pagelab.spi.Store;
import io.pagelab.store.Failures;
import io.pagelab.store.SharedSlots;
import io.pagelab.store.SlotBitmap;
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
    private final Hints hints;
    private final Design design;
    private final Lock closing = new ReentrantLock();

    /** Takes over {@code memory}: it is closed with the engine, or at once if this fails. */
    public static Engine open(Settings settings, Memory memory) {
        SwapArea area = null;
        try {
            Monitor monitor = settings.newMonitor();
            Store store = settings.swapStore().apply(memory);
            area = new SwapArea(store, new SlotBitmap(memory, settings.swapSlots()), monitor);
            var engine = new Engine(settings, memory, area, monitor);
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

    private Engine(Settings settings, Memory memory, SwapArea area, Monitor monitor) {
        Settings.Geometry geometry = settings.geometry();
        Settings.Pressure pressure = settings.pressure();
        this.design = settings.design();
        Simulator simulator = Simulator.of(settings.virtualClock());
        boolean stepped = settings.virtualClock() != null && simulator == null;
        LongSupplier clock = Objects.requireNonNullElse(settings.virtualClock(), System::nanoTime);

        var shootdowns = new Shootdowns(TlbSettings.of(settings.config()), settings.latchLimit());
        Spaces spaces = newSpaces(settings, memory, shootdowns);
        Frames frames = newFrames(design.banks(geometry.frames(), geometry.pageShift()), memory, spaces);
        var swap = new SharedSlots(
                design.swap(area, frames, memory), memory, 1 << geometry.pageShift(), geometry.expectedPages());
        var mappers = new Mappers(memory, frames, spaces, swap);
        var workers = new Workers(frames, bank -> batchSizes(settings, bank), shootdowns, monitor);

        this.memory = memory;
        this.policies = new Policies(
                frames,
                bank -> new PolicyView(memory, frames, bank, spaces, swap, mappers, workers, clock, monitor),
                settings.policy());
        var minTtl = new MinTtl(pressure.minTtl(), policies.of(frames.home()), memory, frames.count(), clock);
        var mover = new Mover(frames, spaces.entries(), mappers, policies, minTtl);
        var eviction = new EvictionParts(
                frames, spaces, swap, mappers, policies, mover, minTtl, settings.joinedWrites(), monitor);
        var evictors = new Evictors(eviction);
        var collector = new BatchCollector(workers, frames);

        this.daemons = new Daemons(clock, monitor);
        var killer = new OomKiller(
                spaces,
                () -> (long) frames.managed() + swap.used(),
                pressure.handler(),
                pressure.stallLimit(),
                monitor);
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
        var folios = new FolioAllocator(new Isolation.Parts(frames.words(), workers, mover), geometry.fit());
        var allocator = new FrameAllocator(eviction, collector, rules, folios, limits);
        this.parts = new AccessParts(
                frames,
                spaces,
                swap,
                mappers,
                workers,
                evictors,
                rules,
                allocator,
                new Faults(eviction, rules, allocator, clock),
                new ReadAhead.Parts(eviction, rules, allocator, settings.readAhead()),
                new Copier(eviction, rules, allocator),
                killer,
                new HitParts(frames.nearBytes(), frames.words(), spaces.entries(), spaces),
                stepped ? new Starvation() : new Starvation(clock),
                geometry.tlbLines(),
                settings.latchLimit(),
                monitor);
        this.regions = new Regions(parts, policies);
        this.hints = new Hints(parts, policies);
    }

    public Map<String, Integer> watermarks() {
        return design.watermarks(parts.frames().home());
    }

    private static FrameBatch.Sizes batchSizes(Settings settings, Bank bank) {
        int low = settings.design().lowWatermark(bank);
        int processors = Settings.processors(settings.virtualClock());
        int linux = FrameBatch.Sizes.forPool(bank.managed(), low, processors).batch();
        int usual = Math.max(linux, settings.design().leastBatch());
        return FrameBatch.Sizes.withBatch(settings.config().get(PoolKeys.FREE_BATCH, usual), low, processors);
    }

    private static Spaces newSpaces(Settings settings, Memory memory, Shootdowns shootdowns) {
        Settings.Geometry geometry = settings.geometry();
        // A shallower tree has fewer tables, so it adds fewer at a time.
        int expectedTables =
                (int) (settings.pagesWithTablesInOnePiece(memory) / Tables.ENTRIES) + geometry.tableDepth();
        var tables = new Tables(memory, expectedTables, geometry.tableDepth() - 1);
        return new Spaces(tables, geometry.tableDepth(), geometry.pageShift(), shootdowns);
    }

    private static Frames newFrames(List<Bank.Shape> shapes, Memory memory, Spaces spaces) {
        try {
            return new Frames(memory, shapes, spaces::advanceGenerations);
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
        parts.spaces().requireOpen();
        return new Accessor(parts);
    }

    public AccessParts parts() {
        return parts;
    }

    public Regions regions() {
        return regions;
    }

    public Hints hints() {
        return hints;
    }

    /** A new space with the regions of {@code parent}, as they are at one moment. */
    public Space fork(Space parent) {
        return new Fork(parts, regions, parent).run();
    }

    /** See {@code AddressSpace.setQuota}. */
    public void setQuota(Space space, int frames) {
        space.excludingChanges(() -> new Quotas(parts).set(space, frames));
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
        return memory.wordBytes() - parts.spaces().tables().bytesReserved();
    }

    /** For a pool that no thread is using. The background reclaimer may be running. */
    public void checkInvariants() {
        parts.spaces().requireOpen();
        daemons.whilePaused(() -> new InvariantChecker(parts).check());
    }

    /** If a dirty page cannot be saved, this throws and the pool stays open. */
    public void close() {
        Spaces spaces = parts.spaces();
        closing.lock();
        try {
            if (spaces.isClosed()) {
                return;
            }
            spaces.beginClose();
            try {
                regions.flushAllForClose();
                spaces.finishClose();
            } finally {
                if (!spaces.isClosed()) {
                    spaces.cancelClose();
                }
            }
            release();
        } finally {
            closing.unlock();
        }
    }

    /** The stores go before the memory, because closing a file waits for the system calls that use the frames. */
    private void release() {
        try (memory) {
            parts.monitor().close();
            daemons.stop();
            try {
                regions.closeAllStores();
            } finally {
                parts.spaces().forgetMappings();
                parts.swap().close();
            }
        }
    }
}
