package io.pagelab.pool;

import io.pagelab.evict.PolicyView;
import io.pagelab.memory.Memory;
import io.pagelab.spi.Policy;
import io.pagelab.spi.Reclaimer;
import io.pagelab.spi.Store;
import java.time.Duration;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * What an {@link Engine} is made from, already checked and with names resolved.
 *
 * @param lowWatermark sizes the handles' batches; 0 without a reserve
 * @param virtualClock null for a live pool
 */
public record Settings(
        Geometry geometry,
        Function<PolicyView, Policy> policy,
        Reclaimer reclaimer,
        int lowWatermark,
        Function<Memory, Store> swapStore,
        int swapSlots,
        Duration stallLimit,
        Duration latchLimit,
        @Nullable LongSupplier virtualClock) {

    /** Sizes. Only tests that need thousands of tiny pools choose the depth and the lines. */
    public record Geometry(int frames, int pageShift, int tableDepth, int tlbLines, long expectedPages) {
        public Geometry(int frames, int pageShift, int tableDepth, int tlbLines) {
            this(frames, pageShift, tableDepth, tlbLines, 2L * frames);
        }
    }
}
