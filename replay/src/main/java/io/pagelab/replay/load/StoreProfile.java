package io.pagelab.replay.load;

import io.pagelab.replay.input.BadInputException;
import java.io.Serializable;
import java.time.Duration;
import java.util.Locale;

/**
 * How fast a store is. Reads and writes share one channel, first come, first served. A page holds it for
 * {@link #transferNanos}, and its caller returns a latency after that; the latencies of several callers overlap.
 *
 * @param bytesPerSecond of the channel, or {@link #UNLIMITED}
 * @param measured whether the figures describe the store that the pool's settings name, which a live run then uses as
 *     it is. Otherwise a live run keeps its pages in memory, and delays each as the figures say.
 */
public record StoreProfile(long readNanos, long writeNanos, long bytesPerSecond, boolean measured)
        implements Serializable {
    public static final long UNLIMITED = Long.MAX_VALUE;

    private static final long LONGEST_LATENCY = Duration.ofSeconds(1).toNanos();
    private static final long LEAST_BANDWIDTH = 1 << 10;

    public StoreProfile {
        if (Math.min(readNanos, writeNanos) < 0 || Math.max(readNanos, writeNanos) > LONGEST_LATENCY) {
            throw new BadInputException("a store's latency must be from 0 to 1s");
        }
        if (bytesPerSecond < LEAST_BANDWIDTH) {
            throw new BadInputException("a store's bandwidth must be at least 1KiB a second");
        }
    }

    public static StoreProfile given(Duration read, Duration write, long bytesPerSecond) {
        return new StoreProfile(read.toNanos(), write.toNanos(), bytesPerSecond, false);
    }

    /** For how long so many bytes hold the channel. */
    public long transferNanos(int bytes) {
        return Math.round(bytes * 1e9 / bytesPerSecond);
    }

    /** It completes "the store was". */
    public String describe() {
        String origin = measured ? "measured at " : "given ";
        String latencies = Spans.text(readNanos) + " for each read and " + Spans.text(writeNanos) + " for each write";
        return bytesPerSecond == UNLIMITED
                ? origin + latencies + ", with no limit on bandwidth"
                : String.format(
                        Locale.ROOT, "%s%,.2f MiB a second, plus %s", origin, bytesPerSecond / 0x1p20, latencies);
    }
}
