package io.pagelab.memory;

import static io.pagelab.harness.Internals.confined;
import static io.pagelab.harness.Internals.touch;
import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static io.pagelab.testing.Pools.stamp;
import static io.pagelab.testing.Pools.wrongPages;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PoolBuilder;
import io.pagelab.Region;
import io.pagelab.policy.Fifo;
import io.pagelab.spi.PolicyHost;
import io.pagelab.testing.Pools;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConfinedMemoryTest {
    @RegisterExtension
    final Pools pools = new Pools();

    @ParameterizedTest
    @ValueSource(strings = {"memory", "file"})
    void pagesSurviveEvictionAndTablesBeyondThoseExpected(String store) {
        PagePool pool = pools.open(
                confined(exact(8).store(store).set("expectedPages", "1").steppedBy(() -> 0)));
        Region region = pool.mapAnonymous(10_000L * PAGE);
        Handle handle = pool.newHandle();
        stamp(handle, region, 0, 10_000);

        assertThat(wrongPages(handle, region, 0, 10_000)).isEmpty();
    }

    @Test
    void everyOtherThreadIsRefusedBeforeItChangesAnything() {
        PagePool pool = pools.open(confined(exact(2).steppedBy(() -> 0)));
        Region region = pool.mapAnonymous(4 * PAGE);
        Handle own = pool.newHandle();
        stamp(own, region, 0, 4);
        Handle reading = pool.newHandle();
        Handle writing = pool.newHandle();

        for (Runnable use : List.<Runnable>of(
                () -> reading.getLong(region, 0),
                () -> writing.putLong(region, 3 * PAGE, 0),
                pool.newHandle()::close,
                pool::newHandle,
                pool::statistics,
                pool::stepReclaimer,
                () -> pool.mapAnonymous(PAGE),
                region::flush,
                region::close,
                region::discard,
                pool::close)) {
            assertThatThrownBy(CompletableFuture.runAsync(use, task -> new Thread(task).start())::join)
                    .hasCauseInstanceOf(WrongThreadException.class);
        }
        assertThat(wrongPages(own, region, 0, 4)).isEmpty();
    }

    @Test
    void aPolicysOwnThreadCannotChangeAnEntry() {
        List<PolicyHost> hosts = new ArrayList<>();
        PoolBuilder builder = confined(exact(2).steppedBy(() -> 0));
        pools.open(builder.policy(host -> {
            hosts.add(host);
            return new Fifo(host);
        }));
        Runnable aging = () -> hosts.getFirst().clearReferenced(0);

        assertThatThrownBy(CompletableFuture.runAsync(aging, task -> new Thread(task).start())::join)
                .hasCauseInstanceOf(WrongThreadException.class);
    }

    @Test
    void aClosedPoolRefusesHitsThoughItsTablesOutliveIt() {
        PagePool pool = pools.open(confined(exact(2).steppedBy(() -> 0)));
        Region region = pool.mapAnonymous(PAGE);
        Handle handle = pool.newHandle();
        touch(handle, region, new int[2], 0, 2, _ -> {});
        pool.close();

        assertThatIllegalStateException().isThrownBy(() -> touch(handle, region, new int[1], 0, 1, _ -> {}));
        assertThatIllegalStateException().isThrownBy(() -> handle.putLong(region, 0, 1));
    }

    @Test
    void aLivePoolCannotBeConfined() {
        assertThatIllegalArgumentException()
                .isThrownBy(confined(exact(2))::open)
                .withMessageContaining("stepped");
    }

    @Test
    void whatExceedsItsShareOfTheHeapGoesOffIt() {
        try (var memory = new ConfinedMemory(100 * Long.BYTES)) {
            assertThat(memory.longs(60)).isInstanceOf(ConfinedLongs.class);
            assertThat(memory.longs(60)).isInstanceOf(SegmentLongs.class);
            assertThat(memory.wordBytes()).isEqualTo(120 * Long.BYTES);
        }
    }
}
