package io.pagelab.reclaim;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static io.pagelab.testing.Pools.stamp;
import static io.pagelab.testing.Pools.wrongPages;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PinnedPage;
import io.pagelab.PoolStatistics;
import io.pagelab.Region;
import io.pagelab.error.OutOfFramesException;
import io.pagelab.testing.Pools;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What every reclaimer must do, with every policy. */
@ParameterizedClass
@MethodSource("combinations")
class ReclaimerContractTest {
    @RegisterExtension
    final Pools pools = new Pools();

    @Parameter(0)
    String reclaimer;

    @Parameter(1)
    String policy;

    private final AtomicLong now = new AtomicLong();

    static Stream<Arguments> combinations() {
        return PagePool.reclaimers().stream()
                .flatMap(reclaimer -> PagePool.policies().stream()
                        .filter(policy -> Pools.goTogether(policy, reclaimer))
                        .map(policy -> Arguments.of(reclaimer, policy)));
    }

    @Test
    void inVirtualTimeTheSameWorkGivesTheSameCounts() {
        assertThat(run(7).toString()).isEqualTo(run(7).toString()).isNotEqualTo(run(8).toString());
    }

    @Test
    void faultsProgressEvenIfItIsNeverStepped() {
        PagePool pool = stepped();
        Region region = pool.mapAnonymous(1000 * PAGE);
        Handle handle = pool.newHandle();
        stamp(handle, region, 0, 1000);
        assertThat(wrongPages(handle, region, 0, 1000)).isEmpty();
    }

    @Test
    void aPoolThatIsHalfEmptyIsLeftAlone() {
        PagePool pool = stepped();
        stamp(pool.newHandle(), pool.mapAnonymous(50 * PAGE), 0, 50);
        now.addAndGet(Duration.ofHours(1).toNanos());
        pool.stepReclaimer();
        assertThat(pool.statistics().evictions()).isZero();
    }

    @Test
    void withEverythingPinnedItRestsAFaultFailsClearlyAndOneUnpinIsEnough() {
        PagePool pool = stepped();
        Region region = pool.mapAnonymous(1000 * PAGE);
        Handle handle = pool.newHandle();
        List<PinnedPage> pins = new ArrayList<>();
        assertThatThrownBy(() -> IntStream.range(0, 1000).forEach(page -> pins.add(handle.pinForReading(region, page))))
                .isInstanceOf(OutOfFramesException.class)
                .hasMessageContaining("pinned");
        pool.stepReclaimer();
        assertThat(pool.statistics().evictions()).isZero();

        pins.get(17).close();

        stamp(handle, region, 500, 600);
        assertThat(wrongPages(handle, region, 500, 600)).isEmpty();
    }

    private PoolStatistics run(long seed) {
        PagePool pool = stepped();
        Region region = pool.mapAnonymous(1000 * PAGE);
        List<Handle> handles = Stream.generate(pool::newHandle).limit(4).toList();
        var random = new SplittableRandom(seed);
        for (int i = 0; i < 5000; i++) {
            handles.get(i % 4).getAndAddLong(region, random.nextLong(random.nextLong(1, 1000)) * PAGE, 1);
            now.addAndGet(1_000_000);
            if (i % 50 == 0) {
                pool.stepReclaimer();
            }
        }
        return pool.statistics();
    }

    private PagePool stepped() {
        return pools.open(exact(100)
                .policy(policy)
                .reclaimer(reclaimer)
                .stallLimit(Duration.ofMillis(20))
                .steppedBy(now::get));
    }
}
