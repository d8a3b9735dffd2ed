package io.pagelab.policy;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static io.pagelab.testing.Pools.faultsReading;
import static io.pagelab.testing.Pools.stamp;
import static io.pagelab.testing.Pools.wrongPages;
import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.Region;
import io.pagelab.evict.PolicyView;
import io.pagelab.spi.Policy;
import io.pagelab.spi.ReclaimPass;
import io.pagelab.testing.Gate;
import io.pagelab.testing.Pools;
import io.pagelab.testing.Task;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SimplePoliciesTest {
    @RegisterExtension
    final Pools pools = new Pools();

    @ParameterizedTest
    @CsvSource({"fifo, 3, 9", "fifo, 4, 10", "clock, 3, 9", "clock, 4, 10", "clock-cold, 3, 10", "clock-cold, 4, 8"})
    void beladysTraceGivesTheTextbookCounts(String policy, int frames, long faults) {
        PagePool pool = pools.open(exact(frames).policy(policy));
        Region region = pool.mapAnonymous(6 * PAGE);
        Handle handle = pool.newHandle();
        IntStream.of(1, 2, 3, 4, 1, 2, 5, 1, 2, 3, 4, 5).forEach(page -> handle.getLong(region, page * PAGE));
        assertThat(pool.statistics().faults()).isEqualTo(faults);
    }

    @Test
    void everyKindOfAccessEarnsASecondChance() {
        PagePool pool = pools.open(exact(6).policy("clock-cold"));
        Region region = pool.mapAnonymous(7 * PAGE);
        Handle handle = pool.newHandle();
        faultsReading(pool, handle, region, 0, 6);
        handle.getInt(region, 0);
        handle.putInt(region, PAGE, 1);
        handle.read(region, 2 * PAGE, new byte[1], 0, 1);
        handle.write(region, 3 * PAGE, new byte[1], 0, 1);
        handle.pinForReading(region, 4).close();

        faultsReading(pool, handle, region, 6, 7);

        assertThat(faultsReading(pool, handle, region, 0, 5)).isZero();
    }

    @Test
    void fifoKeepsArrivalOrderWhenFramesAreReusedOutOfOrder() {
        PagePool pool = pools.open(exact(64).policy("fifo").reclaimer("kswapd").steppedBy(() -> 0));
        Region region = pool.mapAnonymous(1000 * PAGE);
        Handle handle = pool.newHandle();
        faultsReading(pool, handle, region, 0, 1000);
        int resident = pool.statistics().residentFrames();
        assertThat(faultsReading(pool, handle, region, 1000 - resident, 1000)).isZero();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aPolicyThatFindsNothingOrIsStalledCannotWedgeThePool(boolean searches) {
        PagePool pool = pools.open(exact(8).policy(_ -> new Policy() {
            @Override
            public boolean admit(int frame, int shadow) {
                return true;
            }

            @Override
            public boolean reclaim(ReclaimPass pass) {
                return searches;
            }
        }));
        Region region = pool.mapAnonymous(100 * PAGE);
        Handle handle = pool.newHandle();
        stamp(handle, region, 0, 100);
        assertThat(pool.statistics().fallbackSweeps()).isEqualTo(92);
        assertThat(wrongPages(handle, region, 0, 100)).isEmpty();
    }

    @Test
    void aThreadThatStallsWhileOwningTheListsHoldsNobodyUp() {
        var stalled = new Gate();
        List<OwnedLists> made = new ArrayList<>();
        pools.open(exact(4).policy(host -> {
            made.add(new OwnedLists(host, 1, _ -> {
                stalled.run();
                return 0;
            }));
            return new Clock((PolicyView) host, true);
        }));
        OwnedLists lists = made.getFirst();
        lists.submit(2);
        Task<Boolean> owner = Task.call(lists::tryOwn);
        stalled.awaitArrival();

        lists.submit(1);
        assertThat(lists.tryOwn()).isFalse();

        stalled.open();
        assertThat(owner.get()).isTrue();
        lists.disown();
        assertThat(lists.tryOwn()).isTrue();
        assertThat(List.of(lists.coldest(0), lists.warmest(0))).containsExactly(2, 1);
    }
}
