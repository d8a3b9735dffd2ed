package io.pagelab.pressure;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static io.pagelab.testing.Pools.stamp;
import static io.pagelab.testing.Pools.wrongPages;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PinnedPage;
import io.pagelab.Region;
import io.pagelab.error.OutOfFramesException;
import io.pagelab.testing.FaultyStore;
import io.pagelab.testing.Gate;
import io.pagelab.testing.Pools;
import io.pagelab.testing.Task;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The pool has 40 frames and 20 swap slots, which three regions fill with 30, 20 and 10 dirty pages. */
class OutOfMemoryTest {
    @RegisterExtension
    final Pools pools = new Pools();

    private final List<Region> offered = new CopyOnWriteArrayList<>();
    private PagePool pool;
    private Handle handle;
    private Region large;
    private Region medium;
    private Region small;

    @Test
    void anAdjustmentCanOutweighSize() {
        assertThat(new Footprint(3000, 500, 10).score(0, 10_000)).isEqualTo(3510);
        assertThat(new Footprint(1000, 0, 5).score(300, 10_000)).isEqualTo(4005);
    }

    @Test
    void closingTheLargestRegionLetsTheFaultThrough() {
        fill(Region::close);

        stamp(handle, small, 10, 20);

        assertThat(offered).containsExactly(large);
        assertThat(pool.statistics().regionsKilled()).isOne();
        assertThat(wrongPages(handle, small, 0, 20)).isEmpty();
        assertThat(wrongPages(handle, medium, 0, 20)).isEmpty();
    }

    @Test
    void aFileThatOtherMappingsKeepIsNotOffered() {
        fill(Region::close);
        small.close();
        Region file = pool.map(new FaultyStore(), PAGE);
        pool.newSpace().mapShared(file, 0, PAGE);
        file.adjustOomScore(1000);
        try (PinnedPage _ = handle.pinForReading(file, 0)) {
            stamp(handle, pool.mapAnonymous(15 * PAGE), 0, 15);
        }

        assertThat(offered).containsExactly(large);
    }

    @Test
    void aRaisedScoreLosesAndAnExemptRegionNever() {
        fill(Region::close);
        large.adjustOomScore(-1000);
        small.adjustOomScore(250);

        assertThatThrownBy(() -> stamp(handle, large, 30, 100)).isInstanceOf(OutOfFramesException.class);

        assertThat(offered).containsExactly(small, medium);
        assertThat(wrongPages(handle, large, 0, 60)).isEmpty();
        assertThatThrownBy(() -> large.adjustOomScore(1001)).hasMessageContaining("-1000 to 1000");
    }

    @Test
    void aHandlerThatDeclinesLeavesTheFaultToFailAndEveryPageReadable() {
        fill(_ -> {});

        assertThatThrownBy(() -> stamp(handle, small, 10, 11))
                .isInstanceOf(OutOfFramesException.class)
                .hasMessageContainingAll("out of memory", "swap limit");

        assertThat(offered).containsExactly(large);
        assertThat(pool.statistics().regionsKilled()).isZero();
        assertThat(wrongPages(handle, large, 0, 30)).isEmpty();
    }

    @Test
    void whatAHandlerThrowsTravelsWithTheFailure() {
        var broken = new UnsupportedOperationException();
        fill(_ -> {
            throw broken;
        });

        assertThatThrownBy(() -> stamp(handle, small, 10, 11))
                .isInstanceOf(OutOfFramesException.class)
                .hasSuppressedException(broken);
    }

    @Test
    void aHandlerMayCloseTheRegionThatFaulted() {
        fill(Region::close);

        assertThatThrownBy(() -> stamp(handle, large, 30, 31)).hasMessageContaining("is unmapped");

        stamp(handle, small, 10, 40);
        assertThat(offered).containsExactly(large);
    }

    @Test
    void aHandlerThatRunsOutOfMemoryItselfIsNotCalledAgain() {
        fill(_ -> stamp(handle, medium, 20, 21));

        assertThatThrownBy(() -> stamp(handle, small, 10, 11)).isInstanceOf(OutOfFramesException.class);

        assertThat(offered).hasSize(1);
    }

    @Test
    void twoFaultsInOneShortageCostOneRegion() {
        var inHandler = new Gate();
        fill(victim -> {
            inHandler.run();
            victim.close();
        });
        Task<Void> first = Task.run(() -> stamp(pool.newHandle(), small, 10, 11));
        inHandler.awaitArrival();
        Task<Void> second = Task.run(() -> stamp(pool.newHandle(), small, 11, 12));
        while (!isWaitingForHandler(second.thread)) {
            Thread.yield();
        }

        inHandler.open();
        first.get();
        second.get();

        assertThat(offered).containsExactly(large);
    }

    @Test
    void whileAnotherThreadClosesTheVictimNoSecondIsOffered() {
        fill(_ -> {});
        PinnedPage pin = handle.pinForReading(large, 29);
        assertThatThrownBy(() -> stamp(handle, small, 10, 11)).isInstanceOf(OutOfFramesException.class);
        Task<Void> closing = Task.run(large::close).awaitBlocked();

        assertThatThrownBy(() -> stamp(handle, small, 10, 11)).isInstanceOf(OutOfFramesException.class);

        pin.close();
        closing.get();
        assertThat(offered).containsExactly(large);
    }

    @Test
    void aVictimWhoseDiscardFailedIsPassedOver() {
        fill(Region::discard);
        PinnedPage pin = handle.pinForReading(large, 29);
        assertThatThrownBy(() -> stamp(handle, small, 10, 11)).isInstanceOf(OutOfFramesException.class);

        stamp(handle, small, 10, 11);

        assertThat(offered).containsExactly(large, medium);
        pin.close();
    }

    private static boolean isWaitingForHandler(Thread thread) {
        return List.of(thread.getStackTrace()).toString().contains("OomKiller.relieve");
    }

    private void fill(Consumer<Region> handler) {
        Consumer<Region> noting = offered::add;
        pool = pools.open(exact(40).swapLimit(20 * PAGE).onOutOfMemory(noting.andThen(handler)));
        handle = pool.newHandle();
        small = pool.mapAnonymous(100 * PAGE);
        large = pool.mapAnonymous(100 * PAGE);
        medium = pool.mapAnonymous(100 * PAGE);
        stamp(handle, large, 0, 30);
        stamp(handle, medium, 0, 20);
        stamp(handle, small, 0, 10);
    }
}
