package io.pagelab.spi;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static io.pagelab.testing.Pools.stamp;
import static io.pagelab.testing.Pools.wrongPages;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.Handle;
import io.pagelab.Insides;
import io.pagelab.PagePool;
import io.pagelab.Region;
import io.pagelab.error.OutOfFramesException;
import io.pagelab.evict.PolicyView;
import io.pagelab.policy.Clock;
import io.pagelab.reclaim.Demand;
import io.pagelab.space.Space;
import io.pagelab.space.Spaces;
import io.pagelab.testing.Pools;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An exception from a user's policy or reclaimer reaches the caller, and costs the pool no frame and no page. */
class FaultyPluginTest {
    @RegisterExtension
    final Pools pools = new Pools();

    private volatile String failing = "";
    private volatile boolean failsAfterEvicting;
    private final PagePool pool =
            pools.open(exact(2).policy(host -> faulty(Policy.class, new Clock((PolicyView) host, true)))
                    .reclaimer(_ -> faulty(Reclaimer.class, new Demand())));
    private final Region region = pool.mapAnonymous(10 * PAGE);
    private final Handle handle = pool.newHandle();

    @ParameterizedTest
    @ValueSource(strings = {"admit", "reclaim", "evicted", "shouldWake", "directReclaimSucceeded"})
    void duringAFault(String method) {
        stamp(handle, region, 0, 5);
        failing = method;
        assertThatThrownBy(() -> handle.getLong(region, 0)).hasMessage(method);
        failing = "";
        pool.checkInvariants();
        assertThat(wrongPages(handle, region, 0, 5)).isEmpty();
    }

    @Test
    void afterAnEvictionWhoseFrameIsNotLost() {
        stamp(handle, region, 0, 5);
        failsAfterEvicting = true;
        assertThatThrownBy(() -> handle.getLong(region, 0)).hasMessage("reclaim");
        failsAfterEvicting = false;
        assertThat(pool.statistics().freeFrames()).isOne();
        assertThat(wrongPages(handle, region, 0, 5)).isEmpty();
    }

    @Test
    void duringAnUnmapWhichStillCompletes() {
        stamp(handle, region, 0, 5);
        failing = "unmapped";
        assertThatThrownBy(region::close).hasRootCauseMessage("unmapped");
        assertThat(pool.statistics().freeFrames()).isEqualTo(2);
        assertThatIllegalStateException().isThrownBy(() -> handle.getLong(region, 0));
    }

    /** The fork copies the pinned page of the first region, and then finds no frame for that of the second. */
    @Test
    void whileAFailedForkIsDiscardedWhichStillLeavesNoChild() {
        PagePool tight = pools.open(exact(3).policy(host -> faulty(Policy.class, new Clock((PolicyView) host, true)))
                .swapLimit(0)
                .stallLimit(Duration.ofMillis(10)));
        Handle pinning = tight.newHandle();
        pinning.pinForReading(tight.mapAnonymous(PAGE), 0);
        pinning.pinForReading(tight.mapAnonymous(PAGE), 0);
        Spaces spaces = Insides.of(tight).parts().spaces();
        List<Space> before = spaces.all();
        failing = "unmapped";

        assertThatThrownBy(tight::fork)
                .isInstanceOf(OutOfFramesException.class)
                .satisfies(failure -> assertThat(failure.getSuppressed()[0]).hasRootCauseMessage("unmapped"));

        assertThat(spaces.mappings()).hasSize(2);
        assertThat(spaces.all()).containsExactlyInAnyOrderElementsOf(before);
        assertThat(tight.statistics().freeFrames()).isOne();
    }

    private <T> T faulty(Class<T> seam, T real) {
        return seam.cast(Proxy.newProxyInstance(
                seam.getClassLoader(), new Class<?>[] {seam}, (_, method, arguments) -> {
                    if (method.getName().equals(failing)) {
                        throw new UnsupportedOperationException(failing);
                    }
                    try {
                        Object result = method.invoke(real, arguments);
                        if (failsAfterEvicting
                                && method.getName().equals("reclaim")
                                && ((ReclaimPass) arguments[0]).wanted() == 0) {
                            throw new UnsupportedOperationException("reclaim");
                        }
                        return result;
                    } catch (InvocationTargetException fromTheRealOne) {
                        throw fromTheRealOne.getCause();
                    }
                }));
    }
}
