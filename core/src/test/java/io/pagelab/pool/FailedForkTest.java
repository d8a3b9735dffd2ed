package io.pagelab.pool;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static io.pagelab.testing.Pools.stamp;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.Handle;
import io.pagelab.Insides;
import io.pagelab.PagePool;
import io.pagelab.Region;
import io.pagelab.access.AccessParts;
import io.pagelab.frame.FrameWords;
import io.pagelab.testing.FaultyStore;
import io.pagelab.testing.Pools;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class FailedForkTest {
    @RegisterExtension
    final Pools pools = new Pools();

    /** The copy of the pinned page evicts one shared page, and fails while the other is held past the latch limit. */
    @Test
    void leavesNoChildEvenIfASharedFrameIsBusy() {
        var swap = new FaultyStore();
        PagePool pool = pools.open(exact(3).store(_ -> swap).latchLimit(Duration.ofMillis(100)));
        AccessParts parts = Insides.of(pool).parts();
        FrameWords words = parts.frames().words();
        Region region = pool.mapAnonymous(3 * PAGE);
        Handle handle = pool.newHandle();
        stamp(handle, region, 0, 3);
        handle.pinForReading(region, 2);
        int spaces = parts.spaces().all().size();
        swap.duringWrite = () -> {
            int busy = IntStream.range(0, 3)
                    .filter(frame -> words.tryLock(frame) != FrameWords.REFUSED)
                    .findFirst()
                    .orElseThrow();
            CompletableFuture.delayedExecutor(300, TimeUnit.MILLISECONDS)
                    .execute(() -> words.unlock(busy, words.get(busy)));
            throw new OutOfMemoryError("in the store");
        };

        assertThatThrownBy(pool::fork).hasMessage("in the store").hasNoSuppressedExceptions();

        assertThat(parts.spaces().all()).hasSize(spaces);
    }
}
