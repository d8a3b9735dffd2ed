package io.pagelab.pressure;

import io.pagelab.memory.Longs;
import io.pagelab.memory.Memory;
import io.pagelab.spi.Policy;
import java.time.Duration;
import java.util.function.LongSupplier;

/**
 * The minimum time to live, which keeps the working set of the last moments in memory. A policy with generations is
 * protected as a whole, by the age of its oldest; any other page by page, by the time since loading. Any thread may
 * call any method; those that name a frame are for its holder.
 */
public final class MinTtl {
    /** A policy that knows how far back its knowledge of uses goes. */
    public interface Generational {
        long oldestGenerationNanos();
    }

    private final long nanos;
    private final boolean perPage;
    private final LongSupplier clock;
    private final Longs loadedAt;

    /** A duration of zero protects nothing, and costs nothing. */
    public MinTtl(Duration duration, Policy policy, Memory memory, int frames, LongSupplier clock) {
        this.nanos = duration.toNanos();
        this.perPage = nanos > 0 && !(policy instanceof Generational);
        this.clock = clock;
        this.loadedAt = memory.longs(perPage ? frames : 0);
    }

    public void loaded(int frame) {
        if (perPage) {
            loadedAt.setOpaque(frame, clock.getAsLong());
        }
    }

    public void moved(int from, int to) {
        if (perPage) {
            loadedAt.setOpaque(to, loadedAt.getOpaque(from));
        }
    }

    public boolean protectsPage(int frame) {
        return perPage && clock.getAsLong() - loadedAt.getOpaque(frame) < nanos;
    }

    public boolean protectsGenerations(Policy policy) {
        return nanos > 0 && policy instanceof Generational aged && aged.oldestGenerationNanos() < nanos;
    }

    public Duration duration() {
        return Duration.ofNanos(nanos);
    }
}
