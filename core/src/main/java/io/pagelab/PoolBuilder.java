package io.pagelab;

import static io.pagelab.Blueprint.require;
import static java.util.Objects.requireNonNull;

import io.pagelab.config.Config;
import io.pagelab.config.Key;
import io.pagelab.config.KswapdKeys;
import io.pagelab.config.PoolKeys;
import io.pagelab.config.SettingsFile;
import io.pagelab.error.StoreException;
import io.pagelab.spi.Codec;
import io.pagelab.spi.Policy;
import io.pagelab.spi.PolicyHost;
import io.pagelab.spi.PolicyProvider;
import io.pagelab.spi.Reclaimer;
import io.pagelab.spi.Store;
import io.pagelab.spi.StoreProvider;
import io.pagelab.spi.Watermarks;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a {@link PagePool}. Only its size, as {@link #frames} or {@link #memory}, has no default. An
 * impossible setting throws {@link IllegalArgumentException}: at once, or from {@link #open} if it depends on another.
 * Of two calls that set the same thing, the later wins. One thread at a time may use a builder, and it can open any
 * number of pools.
 *
 * <p>A setting that only one policy, reclaimer or store has needs no method: {@link #set} takes it by its key.
 */
public final class PoolBuilder {
    private Config config = Config.EMPTY;
    private @Nullable Function<PolicyHost, Policy> customPolicy;
    private @Nullable IntFunction<Reclaimer> customReclaimer;
    private @Nullable IntFunction<Store> customStore;
    private @Nullable Codec codec;
    private @Nullable Consumer<Region> oomHandler;
    private @Nullable LongSupplier virtualClock;
    private boolean confined;

    PoolBuilder() {}

    /**
     * {@link #set Sets} all that a properties file holds, or nothing if it throws. The file is at most 64 KiB, and gives
     * each key once.
     *
     * @throws IllegalArgumentException naming the file, the line and the cause, but never a value
     */
    public PoolBuilder load(Path file) {
        SettingsFile settings = SettingsFile.read(file);
        settings.applyTo(new PoolBuilder()::set); // A rehearsal: no refusal depends on what was set before.
        settings.applyTo(this::set);
        return this;
    }

    /**
     * Sets one setting by its key, as in {@code set("memory", "64MiB")}. The key of a design that the pool does not use
     * is checked, and has no effect.
     *
     * @throws IllegalArgumentException suggesting the nearest key, or saying what this one takes
     */
    public PoolBuilder set(String key, String value) {
        requireNonNull(value, "value");
        switch (key) {
            case "frames" -> frames(PoolKeys.FRAMES.parse(value));
            case "memory" -> memory(PoolKeys.MEMORY.parse(value));
            case "policy" -> policy(Providers.POLICIES.parse(value));
            case "reclaimer" -> reclaimer(Key.oneOf(key, Catalog.RECLAIMERS).parse(value));
            case "store" -> store(Providers.STORES.parse(value));
            default -> config = config.withText(Catalog.KEYS.named(key), value);
        }
        return this;
    }

    /**
     * Names the pool in the log and in Flight Recorder's events. It also gives a live pool a {@link PagePoolMXBean}, unless
     * the setting {@code jmx} is false. By default pools are numbered, and have no bean.
     *
     * @param name from 1 to 200 characters, with no control character, and not a URL; spaces around it are dropped
     * @return this builder
     */
    public PoolBuilder name(String name) {
        return with(PoolKeys.NAME, PoolKeys.NAME.parse(name));
    }

    /** The size of the pool in frames, the reclaimer's reserve included; at most 2^30. */
    public PoolBuilder frames(int frames) {
        return with(PoolKeys.FRAMES, Blueprint.checkFrames(frames));
    }

    /** The size of the pool in bytes, rounded down to whole frames. Metadata and page tables come on top. */
    public PoolBuilder memory(long bytes) {
        require(bytes > 0, "a pool needs more than " + bytes + " bytes of memory");
        config = config.without(PoolKeys.FRAMES);
        return with(PoolKeys.MEMORY, bytes);
    }

    /** The bytes in a frame: a power of two from 64 bytes to 1 GiB; 4096 by default. */
    public PoolBuilder pageSize(int bytes) {
        require(
                PoolKeys.isPageSize(bytes),
                "the page size must be a power of two from 64 bytes to 1 GiB, not " + bytes);
        return with(PoolKeys.PAGE_SIZE, (long) bytes);
    }

    /** What picks victims: one of {@link PagePool#policies}; {@code clock-backoff} by default. */
    public PoolBuilder policy(String name) {
        PolicyProvider provider = Providers.POLICIES.find(name);
        this.customPolicy = provider == null ? null : host -> Providers.create(provider, host);
        return with(PoolKeys.POLICY, name);
    }

    /** A policy of the caller's own, made once for each pool, or for each of its tiers, classes and zones. */
    public PoolBuilder policy(Function<PolicyHost, Policy> factory) {
        this.customPolicy = requireNonNull(factory, "factory");
        return this;
    }

    /**
     * What decides when to evict: one of {@link PagePool#reclaimers}; {@code kswapd} by default, which needs at least
     * four frames.
     */
    public PoolBuilder reclaimer(String name) {
        Catalog.require("reclaimer", name, Catalog.RECLAIMERS);
        this.customReclaimer = null;
        return with(PoolKeys.RECLAIMER, name);
    }

    /** A reclaimer of the caller's own, made from the frames of each pool or zone, and anew at each resize. */
    public PoolBuilder reclaimer(IntFunction<Reclaimer> factory) {
        this.customReclaimer = requireNonNull(factory, "factory");
        return this;
    }

    /** The levels of {@code kswapd}. By default they follow Linux's formula and the setting {@code kswapd.scaleFactor}. */
    public PoolBuilder watermarks(Watermarks watermarks) {
        return with(KswapdKeys.MIN, watermarks.min())
                .with(KswapdKeys.LOW, watermarks.low())
                .with(KswapdKeys.HIGH, watermarks.high());
    }

    /** A codec of the caller's own for the compressor of {@code xnu}, in place of LZ4. */
    public PoolBuilder codec(Codec codec) {
        this.codec = requireNonNull(codec, "codec");
        return this;
    }

    /**
     * Where evicted anonymous pages go: one of {@link PagePool#stores}; {@code file} by default. With {@code mapped},
     * the files of {@link PagePool#mapFile} are reached through a mapping too.
     */
    public PoolBuilder store(String name) {
        StoreProvider provider = Providers.STORES.find(name);
        this.customStore =
                provider == null ? null : bytes -> Providers.open(provider, bytes, Blueprint.swapDirectory(config));
        return with(PoolKeys.STORE, name);
    }

    /** A swap store of the caller's own, made once for each pool from its page size, and closed with it. */
    public PoolBuilder store(IntFunction<Store> factory) {
        this.customStore = requireNonNull(factory, "factory");
        return this;
    }

    /** The folder of the swap file, or of a provider's store; the system's temporary folder by default. */
    public PoolBuilder swapDirectory(Path folder) {
        return with(PoolKeys.SWAP_DIRECTORY, requireNonNull(folder, "folder"));
    }

    /** The most that swap may hold; 0 turns it off. By default, and at most, 2^31 - 1 pages. */
    public PoolBuilder swapLimit(long bytes) {
        require(bytes >= 0, "the swap limit cannot be " + bytes + " bytes");
        return with(PoolKeys.SWAP_LIMIT, bytes);
    }

    /** How long a fault waits for a frame before it throws; 5 seconds by default. */
    public PoolBuilder stallLimit(Duration limit) {
        return with(PoolKeys.STALL_LIMIT, checkLimit("stall", limit));
    }

    /**
     * Keeps the working set of the last {@code duration} resident, even if the pool then runs out of memory; Linux
     * recommends a second. By default zero, which turns it off.
     */
    public PoolBuilder minTtl(Duration duration) {
        require(!duration.isNegative(), "the minimum time to live cannot be " + duration);
        return with(PoolKeys.MIN_TTL, duration.isZero() ? duration : checkLimit("time to live", duration));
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
        return with(PoolKeys.LATCH_LIMIT, checkLimit("latch", limit));
    }

    /**
     * Starts no thread: the reclaimer runs only in {@link PagePool#stepReclaimer}, and it and the policy tell the time
     * by {@code nanoClock}. Used from one thread, such a pool does exactly the same on every run and machine,
     * which suits the tests of an engine, a policy or a reclaimer.
     */
    public PoolBuilder steppedBy(LongSupplier nanoClock) {
        this.virtualClock = requireNonNull(nanoClock, "nanoClock");
        return this;
    }

    /** Not promised; the harness calls it through {@code Internals}. */
    PoolBuilder confined() {
        this.confined = true;
        return this;
    }

    /**
     * Allocates and zeroes all the frames.
     *
     * @throws IllegalArgumentException if the settings contradict each other, or the machine lacks the memory
     * @throws StoreException if the swap file, or the file of a tier, cannot be created
     */
    public PagePool open() {
        require(!confined || virtualClock != null, "only a stepped pool can be confined to one thread");
        return new Blueprint(config, customPolicy, customReclaimer, customStore, codec, oomHandler, virtualClock)
                .open(confined);
    }

    private <T> PoolBuilder with(Key<T> key, T value) {
        config = config.with(key, value);
        return this;
    }

    /** Clamped to what fits a long of nanoseconds, so that "for ever" can be said. */
    private static Duration checkLimit(String name, Duration limit) {
        require(limit.isPositive(), "the " + name + " limit must be above zero, not " + limit);
        Duration longest = Duration.ofNanos(Long.MAX_VALUE);
        return limit.compareTo(longest) > 0 ? longest : limit;
    }
}
