package io.pagelab.pool;

import io.pagelab.access.AccessParts;
import io.pagelab.access.Accessor;
import io.pagelab.access.Faults;
import io.pagelab.access.HitParts;
import io.pagelab.access.Starvation;
import io.pagelab.evict.BackgroundReclaim;
import io.pagelab.evict.BatchCollector;
import io.pagelab.evict.Evictor;
import io.pagelab.evict.FrameAllocator;
import io.pagelab.evict.PolicyView;
import io.pagelab.frame.FrameBatch;
import io.pagelab.frame.Frames;
import io.pagelab.memory.Memory;
import io.pagelab.reclaim.ReclaimerDriver;
import io.pagelab.space.Space;
import io.pagelab.spi.Policy;
import io.pagelab.spi.Reclaimer;
import io.pagelab.store.SlotBitmap;
import io.pagelab.store.SwapArea;
import io.pagelab.table.Tables;
import io.pagelab.worker.Workers;
import java.util.Objects;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongSupplier;

/** Wires the parts of a pool together, and takes them down again. Any thread may call any method. */
public final class Engine {
    private final Memory memory;
    private final AccessParts parts;
    private final PolicyView view;
    private final Policy policy;
    private final ReclaimerDriver driver;
    private final Regions regions;
    private final Lock closing = new ReentrantLock();

    /** Takes over {@code memory}: it is closed with the engine, or at once if this fails. */
    public static Engine open(Settings settings, Memory memory) {
        SwapArea swap = null;
        try {
            swap = new SwapArea(settings.swapStore().apply(memory), new SlotBitmap(memory, settings.swapSlots()));
            var engine = new Engine(settings, memory, swap);
            if (settings.virtualClock() == null) {
                engine.goLive(settings.reclaimer());
            }
            return engine;
        } catch (RuntimeException | Error failure) {
            try (memory) {
                if (swap != null) {
                    swap.close();
                }
            }
            throw failure;
        }
    }

    private Engine(Settings settings, Memory memory, SwapArea swap) {
        Settings.Geometry geometry = settings.geometry();
        LongSupplier clock = Objects.requireNonNullElse(settings.virtualClock(), System::nanoTime);
        // A stepped pool must count the same on every machine.
        int processors = settings.virtualClock() == null ? Runtime.getRuntime().availableProcessors() : 1;

        // A shallower tree has fewer tables, so it adds fewer at a time.
        int expectedTables = (int) (geometry.expectedPages() / Tables.ENTRIES) + geometry.tableDepth();
        var tables = new Tables(memory, expectedTables, geometry.tableDepth() - 1);
        var space = new Space(tables, geometry.tableDepth(), geometry.pageShift());
        var frames = Frames.allocate(memory, geometry.frames(), geometry.pageShift(), space::advanceGeneration);
        var workers =
                new Workers(frames, FrameBatch.Sizes.forPool(frames.count(), settings.lowWatermark(), processors));

        this.memory = memory;
        this.view = new PolicyView(memory, frames, space, swap, workers, clock);
        this.policy = settings.policy().apply(view);

        var evictor = new Evictor(frames, space, swap, policy, view);
        var collector = new BatchCollector(workers, frames.count());
        var background = new BackgroundReclaim(frames.freeList(), evictor.newScan(workers.openForFreeing()), collector);
        this.driver = new ReclaimerDriver(settings.reclaimer(), background, clock);

        var rules = new FrameAllocator.Rules(settings.reclaimer(), driver::wake, settings.stallLimit(), clock);
        var faults = new Faults(frames, space, swap, policy, new FrameAllocator(frames, space, collector, rules));
        var hitParts = new HitParts(frames.bytes(), frames.words(), space.entries(), space);
        this.parts = new AccessParts(
                frames,
                space,
                swap,
                workers,
                evictor,
                faults,
                hitParts,
                new Starvation(),
                geometry.tlbLines(),
                settings.latchLimit());
        this.regions = new Regions(parts, policy);
    }

    /** Stepped pools are simulations that come and go by the dozen, so they leave the JIT's constant to others. */
    private void goLive(Reclaimer reclaimer) {
        if (reclaimer.worksInBackground()) {
            driver.start();
        }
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

    public Policy policy() {
        return policy;
    }

    public PolicyView view() {
        return view;
    }

    public ReclaimerDriver driver() {
        return driver;
    }

    /** Off-heap bytes that are neither page contents nor page tables. */
    public long metadataBytes() {
        return memory.wordBytes() - parts.space().tables().bytesReserved();
    }

    /** For a pool that no thread is using. The background reclaimer may be running. */
    public void checkInvariants() {
        parts.space().requireOpen();
        driver.whilePaused(() -> new InvariantChecker(parts).check());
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
            driver.stop();
            try {
                regions.closeAllStores();
            } finally {
                parts.space().forgetMappings();
                parts.swap().close();
            }
        }
    }
}
