package io.pagelab;

import static java.util.Objects.requireNonNull;

import io.pagelab.config.Config;
import io.pagelab.config.PoolKeys;
import io.pagelab.design.Design;
import io.pagelab.design.PlainDesign;
import io.pagelab.design.PoolSpec;
import io.pagelab.design.ReclaimPlan;
import io.pagelab.fit.Fit;
import io.pagelab.frame.Bank;
import io.pagelab.frame.Frames;
import io.pagelab.memory.ConfinedMemory;
import io.pagelab.memory.Memory;
import io.pagelab.memory.NativeMemory;
import io.pagelab.memory.Simulator;
import io.pagelab.memory.SystemMemory;
import io.pagelab.pool.Engine;
import io.pagelab.pool.Settings;
import io.pagelab.space.Mapping;
import io.pagelab.spi.Codec;
import io.pagelab.spi.Policy;
import io.pagelab.spi.PolicyHost;
import io.pagelab.spi.Reclaimer;
import io.pagelab.spi.Store;
import io.pagelab.store.FileAccess;
import io.pagelab.table.PageTable;
import io.pagelab.zone.ZoneKeys;
import io.pagelab.zone.ZonedDesign;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** What a {@link PoolBuilder} was told: the settings that are text, and those that are code. It adds the defaults. */
record Blueprint(
        Config config,
        @Nullable Function<PolicyHost, Policy> customPolicy,
        @Nullable IntFunction<Reclaimer> customReclaimer,
        @Nullable IntFunction<Store> customStore,
        @Nullable Codec codec,
        @Nullable Consumer<Region> oomHandler,
        @Nullable LongSupplier virtualClock) {
    private static final int MAX_METADATA_PER_FRAME = 64;

    /** With 4 KiB pages, a handle then reaches 512 MiB without a table walk. */
    private static final int TLB_LINES = 256;

    PagePool open(boolean confined) {
        PoolSpec spec = spec();
        Settings settings = settings(spec);
        long bytes = memoryOf(settings.design()
                        .banks(spec.frames(), settings.geometry().pageShift()))
                + (long) config.get(PoolKeys.EXPECTED_PAGES, 0) * Long.BYTES;
        SystemMemory.requireAvailable(bytes);
        try {
            Memory source = confined ? confinedMemory() : new NativeMemory();
            var pool = new PagePool(Engine.open(settings, source), virtualClock != null, fileAccess());
            if (virtualClock == null) {
                PoolBean.publish(pool, config);
            }
            return pool;
        } catch (OutOfMemoryError refused) {
            throw new IllegalArgumentException(
                    "the pool needs " + (bytes >> 20) + " MiB of memory, which the system refused", refused);
        }
    }

    private FileAccess fileAccess() {
        boolean mapped = customStore == null && "mapped".equals(config.find(PoolKeys.STORE));
        return mapped ? FileAccess.MAPPING : FileAccess.DIRECT;
    }

    private Memory confinedMemory() {
        return virtualClock instanceof Simulator ? ConfinedMemory.takenInTurns() : new ConfinedMemory();
    }

    /** A bank in a file needs memory only for its metadata. */
    private static long memoryOf(List<Bank.Shape> banks) {
        long bytes = 0;
        for (Bank.Shape bank : banks) {
            long contents = bank.folder() == null ? 1L << bank.pageShift() : 0;
            bytes += bank.startingFrames() * contents + (long) bank.frames() * MAX_METADATA_PER_FRAME;
        }
        return bytes;
    }

    static Path swapDirectory(Config config) {
        return config.get(PoolKeys.SWAP_DIRECTORY, Path.of(System.getProperty("java.io.tmpdir")));
    }

    static int checkFrames(long count) {
        require(count >= 1 && count <= Frames.MAX_COUNT, "a pool has from 1 to 2^30 frames, not " + count);
        return (int) count;
    }

    static void require(boolean condition, String message) {
        if (!condition) {
            throw new IllegalArgumentException(message);
        }
    }

    private PoolSpec spec() {
        int pageSize = Math.toIntExact(config.get(PoolKeys.PAGE_SIZE, 4096L));
        return new PoolSpec(
                config,
                frames(pageSize),
                pageSize,
                customPolicy == null ? policy() : null,
                swapDirectory(config),
                (int) Math.min(Integer.MAX_VALUE, config.get(PoolKeys.SWAP_LIMIT, Long.MAX_VALUE) / pageSize),
                Settings.processors(virtualClock),
                codec);
    }

    private int frames(int pageSize) {
        Integer frames = config.find(PoolKeys.FRAMES);
        if (frames != null) {
            return frames;
        }
        long memory = config.get(PoolKeys.MEMORY, 0L);
        require(memory > 0, "give the size of the pool, as frames or memory");
        require(memory >= pageSize, memory + " bytes of memory do not hold one page of " + pageSize + " bytes");
        return checkFrames(memory / pageSize);
    }

    private Settings settings(PoolSpec spec) {
        Integer expectedPages = config.find(PoolKeys.EXPECTED_PAGES);
        long mostFrames = Math.max(spec.frames(), config.get(ZoneKeys.MAX_MEMORY, 0L) / spec.pageSize());
        String store = config.get(PoolKeys.STORE, "file");
        return new Settings(
                new Settings.Geometry(
                        spec.frames(),
                        Integer.numberOfTrailingZeros(spec.pageSize()),
                        PageTable.MAX_DEPTH,
                        TLB_LINES,
                        expectedPages == null ? 2 * mostFrames : expectedPages,
                        config.get(PoolKeys.FOLIO_FIT, Fit.FIRST)),
                view -> customPolicy != null ? customPolicy.apply(view) : Catalog.policy(policy(), spec, view),
                design(spec),
                memory -> customStore != null ? customStore.apply(spec.pageSize()) : Catalog.store(store, spec, memory),
                spec.swapSlots(),
                new Settings.Pressure(
                        config.get(PoolKeys.STALL_LIMIT, Duration.ofSeconds(5)),
                        config.get(PoolKeys.MIN_TTL, Duration.ZERO),
                        victimHandler()),
                config.get(PoolKeys.LATCH_LIMIT, Duration.ofSeconds(30)),
                virtualClock,
                config);
    }

    private String policy() {
        return config.get(PoolKeys.POLICY, PoolKeys.DEFAULT_POLICY);
    }

    private Design design(PoolSpec spec) {
        boolean zoned = ZoneKeys.areInUse(config);
        IntFunction<Reclaimer> custom = customReclaimer;
        if (custom == null) {
            Design whole = Catalog.reclaimer(config.get(PoolKeys.RECLAIMER, "kswapd"), spec);
            return zoned ? new ZonedDesign(spec, whole.maker()) : whole;
        }
        if (zoned) {
            return new ZonedDesign(
                    spec,
                    (zone, pool) -> ReclaimPlan.of(
                            custom.apply(zone),
                            Classics.watermarks(spec, zone, pool).low(),
                            zone));
        }
        int frames = spec.frames();
        return new PlainDesign(
                custom.apply(frames), Classics.watermarks(spec, frames, frames).low());
    }

    private @Nullable Consumer<Mapping> victimHandler() {
        Consumer<Region> handler = oomHandler;
        return handler == null ? null : victim -> handler.accept((Region) requireNonNull(victim.owner()));
    }
}
