package io.pagelab;

import static java.util.Objects.requireNonNull;

import io.pagelab.config.Config;
import io.pagelab.config.Key;
import io.pagelab.design.Design;
import io.pagelab.design.PlainDesign;
import io.pagelab.design.PoolSpec;
import io.pagelab.error.StoreException;
import io.pagelab.frame.Frames;
import io.pagelab.memory.ConfinedMemory;
import io.pagelab.memory.Memory;
import io.pagelab.memory.NativeMemory;
import io.pagelab.memory.SystemMemory;
import io.pagelab.pool.Engine;
import io.pagelab.pool.Settings;
import io.pagelab.space.Mapping;
import io.pagelab.spi.Codec;
import io.pagelab.spi.Policy;
import io.pagelab.spi.PolicyHost;
import io.pagelab.spi.PolicyProvider;
import io.pagelab.spi.Reclaimer;
import io.pagelab.spi.Store;
import io.pagelab.spi.StoreProvider;
import io.pagelab.spi.Watermarks;
import io.pagelab.table.PageTable;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a {@link PagePool}. Only its size, as {@link #frames} or {@link #memory}, has no default. An
 * impossible setting throws {@link IllegalArgumentException}: at once, or from {@link #open} if it depends on another.
 * One thread at a time may use a builder, and it can open any number of pools.
 */
public final class PoolBuilder {
    private static final int MIN_PAGE_SIZE = 64;
    private static final int MAX_METADATA_PER_FRAME = 64;

    /** With 4 KiB pages, a handle then reaches 512 MiB without a table walk. */
    private static final int TLB_LINES = 256;

    private int frames;
    private long memory;
    private int expectedPages;
    private int pageSize = 4096;
    private String policy = "clock";
    private @Nullable Function<PolicyHost, Policy> customPolicy;
    private Config config = Config.EMPTY;
    private String reclaimer = "kswapd";
    private @Nullable IntFunction<Reclaimer> customReclaimer;
    private @Nullable Codec codec;
    private String store = "file";
    private @Nullable IntFunction<Store> customStore;
    private Path swapDirectory = Path.of(System.getProperty("java.io.tmpdir"));
    private long swapLimit = Long.MAX_VALUE;
    private Duration stallLimit = Duration.ofSeconds(5);
    private Duration minTtl = Duration.ZERO;
    private @Nullable Consumer<Region> oomHandler;
    private Duration latchLimit = Duration.ofSeconds(30);
    private @Nullable LongSupplier virtualClock;
    private boolean confined;

    PoolBuilder() {}

    /** Sets one setting by its key, with the text that a settings file would have for it. */
    public PoolBuilder set(String key, String value) {
        Key<?> known = Catalog.keys().stream()
                .filter(candidate -> candidate.name().equals(key))
                .findAny()
                .orElseThrow(() -> new IllegalArgumentException("there is no setting named '" + key + "'"));
        config = config.withText(known, value);
        return this;
    }

    /** The size of the pool in frames, the reclaimer's reserve included; at most 2^30. */
    public PoolBuilder frames(int frames) {
        this.frames = checkFrames(frames);
        this.memory = 0;
        return this;
    }

    /** The size of the pool in bytes, rounded down to whole frames. Metadata and page tables come on top. */
    public PoolBuilder memory(long bytes) {
        require(bytes > 0, "a pool needs more than " + bytes + " bytes of memory");
        this.memory = bytes;
        return this;
    }

    /** A power of two from 64 bytes to 1 GiB; 4096 by default. */
    public PoolBuilder pageSize(int bytes) {
        require(
                bytes >= MIN_PAGE_SIZE && Integer.bitCount(bytes) == 1,
                "the page size must be a power of two from 64 bytes to 1 GiB, not " + bytes);
        this.pageSize = bytes;
        return this;
    }

    /** One of {@link PagePool#policies}; {@code clock} by default. */
    public PoolBuilder policy(String name) {
        PolicyProvider provider = Providers.POLICIES.find(name);
        this.policy = name;
        this.customPolicy = provider == null ? null : host -> Providers.create(provider, host);
        return this;
    }

    /** A policy of the caller's own, made once for each pool. */
    public PoolBuilder policy(Function<PolicyHost, Policy> factory) {
        this.customPolicy = requireNonNull(factory, "factory");
        return this;
    }

    /** How much {@code mglru} prefers to evict anonymous pages over file pages, from 0 to 200; 60 by default. */
    public PoolBuilder swappiness(int swappiness) {
        require(swappiness >= 0 && swappiness <= 200, "swappiness must be from 0 to 200, not " + swappiness);
        config = config.with(Classics.SWAPPINESS, swappiness);
        return this;
    }

    /** Turns on these switches of {@code mglru}, and off the others. */
    public PoolBuilder mglruOptions(MglruOption... options) {
        List<MglruOption> on = List.of(options);
        config = config.with(Classics.WALK, !on.contains(MglruOption.NO_WALK))
                .with(Classics.DEMOTE_NEIGHBOURS, on.contains(MglruOption.DEMOTE_NEIGHBOURS))
                .with(Classics.COUNT_SOFT_FAULTS, on.contains(MglruOption.COUNT_SOFT_FAULTS));
        return this;
    }

    /**
     * For how many accesses to the pool {@code wsclock} keeps a page after it last saw it in use. By default 0, which
     * makes it a plain clock.
     */
    public PoolBuilder wsclockWindow(long accesses) {
        require(accesses >= 0, "the window of wsclock cannot be " + accesses + " accesses");
        config = config.with(Classics.WINDOW, accesses);
        return this;
    }

    /** One of {@link PagePool#reclaimers}; {@code kswapd} by default, which needs at least four frames. */
    public PoolBuilder reclaimer(String name) {
        this.reclaimer = Catalog.require("reclaimer", name, Catalog.RECLAIMERS);
        this.customReclaimer = null;
        return this;
    }

    /** A reclaimer of the caller's own, made once for each pool from its number of frames. */
    public PoolBuilder reclaimer(IntFunction<Reclaimer> factory) {
        this.customReclaimer = requireNonNull(factory, "factory");
        return this;
    }

    /** The levels of {@code kswapd}; by default, {@link Watermarks#forPool} with the default scale factor. */
    public PoolBuilder watermarks(Watermarks watermarks) {
        config = config.with(Classics.MIN, watermarks.min())
                .with(Classics.LOW, watermarks.low())
                .with(Classics.HIGH, watermarks.high());
        return this;
    }

    /** A codec of the caller's own for the compressor of {@code xnu}, in place of LZ4. */
    public PoolBuilder codec(Codec codec) {
        this.codec = requireNonNull(codec, "codec");
        return this;
    }

    /** Where evicted anonymous pages go: one of {@link PagePool#stores}; {@code file} by default. */
    public PoolBuilder store(String name) {
        StoreProvider provider = Providers.STORES.find(name);
        this.store = name;
        this.customStore = provider == null ? null : bytes -> Providers.open(provider, bytes, swapDirectory);
        return this;
    }

    /** A swap store of the caller's own, made once for each pool from its page size, and closed with it. */
    public PoolBuilder store(IntFunction<Store> factory) {
        this.customStore = requireNonNull(factory, "factory");
        return this;
    }

    /** The folder of the {@code file} store, or of a provider's; the system's temporary folder by default. */
    public PoolBuilder swapDirectory(Path folder) {
        this.swapDirectory = requireNonNull(folder, "folder");
        return this;
    }

    /** The most that swap may hold; 0 turns it off. By default, and at most, 2^31 - 1 pages. */
    public PoolBuilder swapLimit(long bytes) {
        require(bytes >= 0, "the swap limit cannot be " + bytes + " bytes");
        this.swapLimit = bytes;
        return this;
    }

    /**
     * How many pages, lying close together, all regions will use; twice the frames by default. Their page tables, 8
     * bytes a page, are reserved in one piece, where accesses find them soonest. More pages work too.
     */
    public PoolBuilder expectedPages(int pages) {
        require(pages >= 1, "a pool cannot expect " + pages + " pages");
        this.expectedPages = pages;
        return this;
    }

    /** How long a fault waits for a frame before it throws; 5 seconds by default. */
    public PoolBuilder stallLimit(Duration limit) {
        this.stallLimit = checkLimit("stall", limit);
        return this;
    }

    /**
     * Keeps the working set of the last {@code duration} resident, even if the pool then runs out of memory; Linux
     * recommends a second. By default zero, which turns it off.
     */
    public PoolBuilder minTtl(Duration duration) {
        require(!duration.isNegative(), "the minimum time to live cannot be " + duration);
        this.minTtl = duration.isZero() ? duration : checkLimit("time to live", duration);
        return this;
    }

    /**
     * When the pool is out of memory, {@code handler} is offered the region that takes up most, and may close it. The
     * fault then tries again; otherwise it throws. Calls never overlap. They come on the thread of a fault, or on one of
     * the pool's own if a reclaimer declares the shortage.
     */
    public PoolBuilder onOutOfMemory(Consumer<Region> handler) {
        this.oomHandler = requireNonNull(handler, "handler");
        return this;
    }

    /** How long a thread waits for a page that another holds before it throws; 30 seconds by default. */
    public PoolBuilder latchLimit(Duration limit) {
        this.latchLimit = checkLimit("latch", limit);
        return this;
    }

    /**
     * Starts no thread: the reclaimer runs only in {@link PagePool#stepReclaimer}, and it and the policy tell the time
     * by {@code nanoClock}. Used from one thread, such a pool does exactly the same on every run and machine.
     */
    public PoolBuilder steppedBy(LongSupplier nanoClock) {
        this.virtualClock = requireNonNull(nanoClock, "nanoClock");
        return this;
    }

    /**
     * Confines a {@link #steppedBy stepped} pool to the thread that opens it; any other gets a
     * {@link WrongThreadException}. It counts the same as without, and is faster. Its page tables
     * and frame metadata are then on the heap, as far as they fit a quarter of it divided by the processors.
     */
    public PoolBuilder confined() {
        this.confined = true;
        return this;
    }

    /**
     * Allocates and zeroes all the frames.
     *
     * @throws IllegalArgumentException if the settings contradict each other, or the machine lacks the memory
     * @throws StoreException if the swap file cannot be created
     */
    public PagePool open() {
        require(!confined || virtualClock != null, "only a stepped pool can be confined to one thread");
        int count = frameCount();
        int slots = (int) Math.min(Integer.MAX_VALUE, swapLimit / pageSize);
        int processors = Settings.processors(virtualClock != null);
        var spec = new PoolSpec(
                config, count, pageSize, customPolicy == null ? policy : null, swapDirectory, slots, processors, codec);
        Design design = customReclaimer != null
                ? new PlainDesign(
                        customReclaimer.apply(count), Classics.watermarks(spec).low())
                : Catalog.reclaimer(reclaimer, spec);
        long bytes = count * ((long) pageSize + MAX_METADATA_PER_FRAME) + (long) expectedPages * Long.BYTES;
        SystemMemory.requireAvailable(bytes);
        var settings = new Settings(
                new Settings.Geometry(
                        count,
                        Integer.numberOfTrailingZeros(pageSize),
                        PageTable.MAX_DEPTH,
                        TLB_LINES,
                        expectedPages == 0 ? 2L * count : expectedPages),
                view -> customPolicy != null ? customPolicy.apply(view) : Catalog.policy(policy, spec, view),
                design,
                poolMemory ->
                        customStore != null ? customStore.apply(pageSize) : Catalog.store(store, spec, poolMemory),
                slots,
                new Settings.Pressure(stallLimit, minTtl, victimHandler()),
                latchLimit,
                virtualClock);
        try {
            Memory source = confined ? new ConfinedMemory() : new NativeMemory();
            return new PagePool(Engine.open(settings, source), virtualClock != null);
        } catch (OutOfMemoryError refused) {
            throw new IllegalArgumentException(
                    "the pool needs " + (bytes >> 20) + " MiB of memory, which the system refused", refused);
        }
    }

    private int frameCount() {
        if (memory == 0) {
            require(frames > 0, "give the size of the pool, as frames or memory");
            return frames;
        }
        require(memory >= pageSize, memory + " bytes of memory do not hold one page of " + pageSize + " bytes");
        SystemMemory.requireAvailable(memory);
        return checkFrames(memory / pageSize);
    }

    private @Nullable Consumer<Mapping> victimHandler() {
        Consumer<Region> handler = oomHandler;
        return handler == null ? null : victim -> handler.accept((Region) requireNonNull(victim.owner()));
    }

    private static int checkFrames(long count) {
        require(count >= 1 && count <= Frames.MAX_COUNT, "a pool has from 1 to 2^30 frames, not " + count);
        return (int) count;
    }

    /** Clamped to what fits a long of nanoseconds, so that "for ever" can be said. */
    private static Duration checkLimit(String name, Duration limit) {
        require(limit.isPositive(), "the " + name + " limit must be above zero, not " + limit);
        Duration longest = Duration.ofNanos(Long.MAX_VALUE);
        return limit.compareTo(longest) > 0 ? longest : limit;
    }

    private static void require(boolean condition, String message) {
        if (!condition) {
            throw new IllegalArgumentException(message);
        }
    }
}
