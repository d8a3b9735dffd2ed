package io.pagelab.pool;

import io.pagelab.config.Config;
import io.pagelab.config.PoolKeys;
import io.pagelab.design.Design;
import io.pagelab.evict.PolicyView;
import io.pagelab.fit.Fit;
import io.pagelab.memory.Memory;
import io.pagelab.memory.Simulator;
import io.pagelab.monitor.Monitor;
import io.pagelab.space.Mapping;
import io.pagelab.spi.Policy;
import io.pagelab.spi.Store;
import io.pagelab.store.PageRun;
import java.time.Duration;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * What an {@link Engine} is made from, already checked and with names resolved.
 *
 * @param virtualClock null for a live pool
 * @param config for the parts that read their own keys
 */
public record Settings(
        Geometry geometry,
        Function<PolicyView, Policy> policy,
        Design design,
        Function<Memory, Store> swapStore,
        int swapSlots,
        Pressure pressure,
        Duration latchLimit,
        @Nullable LongSupplier virtualClock,
        Config config) {

    /** Sizes. Only tests that need thousands of tiny pools choose the depth and the lines. */
    public record Geometry(int frames, int pageShift, int tableDepth, int tlbLines, long expectedPages, Fit fit) {
        public Geometry(int frames, int pageShift, int tableDepth, int tlbLines) {
            this(frames, pageShift, tableDepth, tlbLines, 2L * frames, Fit.FIRST);
        }
    }

    /** When the pool counts as out of memory, and whom it tells. */
    public record Pressure(
            Duration stallLimit, Duration minTtl, @Nullable Consumer<Mapping> handler) {
        public Pressure(Duration stallLimit) {
            this(stallLimit, Duration.ZERO, null);
        }
    }

    /** See {@code ReadAhead.Parts}. A simulation must count the same with any store, so it reads ahead only if told to. */
    OptionalInt readAhead() {
        Integer window = config.find(PoolKeys.READ_AHEAD);
        if (window != null) {
            return OptionalInt.of(window);
        }
        return virtualClock == null ? OptionalInt.empty() : OptionalInt.of(0);
    }

    Monitor newMonitor() {
        return virtualClock == null ? Monitor.of(config.find(PoolKeys.NAME)) : Monitor.NONE;
    }

    /** The most pages that reclaim writes in one call. */
    int joinedWrites() {
        return config.get(PoolKeys.WRITE_CLUSTER, virtualClock == null ? PageRun.MOST_PAGES : 1);
    }

    /** How many processors to size things for. A stepped pool must count the same on every machine. */
    public static int processors(@Nullable LongSupplier virtualClock) {
        return switch (virtualClock) {
            case null -> Runtime.getRuntime().availableProcessors();
            case Simulator simulator -> simulator.processors();
            default -> 1;
        };
    }

    /**
     * Where room costs only addresses, there is some for 32 times the frames, in up to a sixteenth of the pool's size. A
     * stepped pool does without, so that its counts cannot depend on the platform.
     */
    long pagesWithTablesInOnePiece(Memory memory) {
        boolean generous =
                memory.reservesForFree() && virtualClock == null && config.find(PoolKeys.EXPECTED_PAGES) == null;
        long pagesPerFrame = generous ? Math.min(32, (1L << geometry.pageShift()) / 16 / Long.BYTES) : 0;
        return Math.max(geometry.expectedPages(), pagesPerFrame * geometry.frames());
    }
}
