package io.pagelab.xnu;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.wrongPages;
import static io.pagelab.xnu.PageQueue.ACTIVE;
import static io.pagelab.xnu.PageQueue.ANONYMOUS;
import static io.pagelab.xnu.PageQueue.CLEANED;
import static io.pagelab.xnu.PageQueue.INACTIVE;
import static io.pagelab.xnu.Rig.freeing;
import static io.pagelab.xnu.Rig.xnu;
import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.Advice;
import io.pagelab.Handle;
import io.pagelab.HandleOption;
import io.pagelab.PoolBuilder;
import io.pagelab.Region;
import io.pagelab.testing.Pools;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The queues and phase 4. */
class VictimOrderTest {
    @RegisterExtension
    final Pools pools = new Pools();

    @Test
    void halfOfThePagesAreDeactivatedOldestFirstAndByKind() {
        var rig = new Rig(pools, freeing(5, 1000));
        rig.read(rig.anon, 0, 400);
        rig.read(rig.file, 0, 600);
        rig.settle();

        assertThat(List.of(rig.queueOf(rig.anon, 399), rig.queueOf(rig.file, 99), rig.queueOf(rig.file, 100)))
                .containsExactly(ANONYMOUS, INACTIVE, ACTIVE);
        Balancer balancer = rig.policy.balancer;
        assertThat(List.of(balancer.inactiveTarget(), balancer.anonymousMinimum(), balancer.speculativeTarget()))
                .containsExactly(500, 25, 50);
    }

    @Test
    void withNoOverrideTwoAnonymousPagesGoForEachFilePage() {
        Rig rig = mixed(freeing(6, 100), 35, 25);

        assertThat(rig.evictDirectly(6, rig.anon, rig.file))
                .containsExactly(rig.anon, rig.anon, rig.file, rig.anon, rig.anon, rig.file);
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource({
        "the ratio, anonPerFile=2, 35, 25, 2",
        "another ratio, anonPerFile=1, 35, 25, 3",
        "file pages under their floor, anonPerFile=2, 30, 0, 0",
        "the same pages over the embedded floor, preset=embedded, 30, 0, 2",
        "too few file pages inactive, anonPerFile=2, 15, 45, 0",
        "the same pages without that rule, fileInactivePercent=0, 15, 45, 2",
        "the anonymous queue at its minimum, anonymousPercent=40, 40, 20, 6"
    })
    void theScanTakesThisManyFilePagesOfSix(String name, String setting, int oldFile, int newFile, int taken) {
        Rig rig = mixed(freeing(6, 100, setting), oldFile, newFile);
        rig.scan();

        assertThat(rig.free()).isEqualTo(6);
        assertThat(rig.residentPages(rig.file)).isEqualTo(oldFile + newFile - taken);
    }

    @Test
    void withNoSwapAndCriticallyFewFramesFilePagesGoFirst() {
        Rig rig = mixed(freeing(6, 100, "criticalFree=10").swapLimit(0), 15, 45);
        rig.scan();

        assertThat(rig.residentPages(rig.file)).isEqualTo(60 - 6);
    }

    @Test
    void theFloorIsVoidWhenSwapIsOutOfSpace() {
        Rig rig = mixed(freeing(6, 100, "criticalFree=0").swapLimit(0), 30, 0);
        rig.scan();

        assertThat(rig.residentPages(rig.file)).isEqualTo(30 - 2);
    }

    @Test
    void theFloorIsVoidUnderAQuarterOfTheReserve() {
        var rig = new Rig(pools, xnu(100, "reserved=4", "min=5", "target=6"));
        Handle privileged = rig.pool.newHandle(HandleOption.PRIVILEGED);
        IntStream.range(0, 100).forEach(page -> privileged.getLong(page < 30 ? rig.file : rig.anon, page * PAGE));
        rig.scan();

        assertThat(rig.residentPages(rig.file)).isEqualTo(30 - 2);
    }

    @Test
    void speculativeGoBeforeDonatedBeforeBackgroundBeforeOrdinaryPages() {
        var rig = new Rig(pools, freeing(5, 100, "readAhead=2", "speculativePercent=0", "backgroundPercent=4"));
        Region background = advised(rig, Advice.BACKGROUND);
        Region donated = advised(rig, Advice.DONATED);
        rig.read(rig.anon, 0, 50);
        rig.read(background, 0, 6);
        rig.read(donated, 0, 2);
        rig.read(rig.file, 0, 1);

        assertThat(rig.evictDirectly(7, rig.anon, rig.file, donated, background))
                .containsExactly(rig.file, rig.file, donated, donated, background, background, rig.anon);
    }

    @Test
    void backgroundPagesWithinTheirTargetAgeLikeOthers() {
        var rig = new Rig(pools, freeing(5, 100));
        Region background = advised(rig, Advice.BACKGROUND);
        rig.read(background, 0, 4);
        rig.read(rig.anon, 0, 96);

        assertThat(rig.evictDirectly(40, background)).isEmpty();
        assertThat(rig.evictDirectly(30, background)).hasSize(4);
    }

    @ParameterizedTest
    @CsvSource({"macos, 5", "embedded, 0"})
    void residentPagesCanBeDonatedExceptOnAnEmbeddedSystem(String preset, int taken) {
        var rig = new Rig(pools, freeing(5, 100, "preset=" + preset));
        rig.read(rig.anon, 0, 90);
        rig.read(rig.file, 0, 10);
        rig.settle();
        rig.file.advise(Advice.DONATED);
        rig.scan();

        assertThat(rig.residentPages(rig.file)).isEqualTo(10 - taken);
    }

    @Test
    void adviceCanBeWithdrawn() {
        var rig = new Rig(pools, freeing(5, 100));
        rig.file.advise(Advice.DONATED);
        rig.read(rig.anon, 0, 90);
        rig.read(rig.file, 0, 10);
        rig.settle();
        rig.file.advise(Advice.NORMAL);
        rig.scan();

        assertThat(rig.residentPages(rig.file)).isEqualTo(10);
    }

    @ParameterizedTest
    @ValueSource(strings = {"xnu", "demand", "kswapd"})
    void secludedPagesUpToTheirTargetOutlastAnyScan(String reclaimer) {
        var rig = new Rig(pools, xnu(100, "secludedPercent=10").reclaimer(reclaimer));
        Region secluded = advised(rig, Advice.SECLUDED);
        rig.write(secluded, 0, 15);
        rig.write(rig.anon, 0, 2000);

        assertThat(rig.absentPages(secluded, 0, 15)).containsExactly(0, 1, 2, 3, 4);
    }

    @Test
    void secludedPagesLeaveBeforeAFaultFails() {
        var rig = new Rig(pools, xnu(100, "secludedPercent=100"));
        rig.anon.advise(Advice.SECLUDED);
        rig.write(rig.anon, 0, 300);

        assertThat(wrongPages(rig.handle, rig.anon, 0, 300)).isEmpty();
    }

    @Test
    void dirtyAnonymousPagesAreThrottledUntilSwapHasRoom() {
        var rig = new Rig(pools, freeing(5, 100).swapLimit(10 * PAGE));
        Region hog = rig.pool.mapAnonymous(10 * PAGE);
        rig.write(hog, 0, 10);
        rig.write(rig.anon, 0, 30);
        rig.read(rig.file, 0, 1000);
        rig.read(rig.file, 500, 1000);
        assertThat(rig.counter("throttledPages")).isEqualTo(30);
        long failedWrites = rig.pool.statistics().failedWrites();
        rig.read(rig.file, 0, 1000);
        assertThat(rig.pool.statistics().failedWrites()).isEqualTo(failedWrites);

        hog.close();
        rig.read(rig.file, 0, 1000);

        assertThat(rig.residentPages(rig.anon)).isEqualTo(20);
    }

    @Test
    void theCleanedQueueIsFilledOnRequestAndEmptiedFirst() {
        var rig = new Rig(pools, freeing(3, 100, "fillCleaned=true", "externalQueue=3"));
        rig.write(rig.file, 0, 100);
        rig.scan();
        rig.pageout().external.runDue();
        rig.settle();
        assertThat(rig.disk.writes).hasValue(3);
        assertThat(rig.queueOf(rig.file, 0)).isEqualTo(CLEANED);

        rig.scan();

        assertThat(rig.absentPages(rig.file, 0, 100)).containsExactly(0, 1, 2);
        assertThat(rig.disk.writes).hasValue(3);
    }

    /** Fills 100 frames with clean pages. The older half has {@code oldFile} file pages, and the newer {@code newFile}. */
    private Rig mixed(PoolBuilder builder, int oldFile, int newFile) {
        var rig = new Rig(pools, builder);
        rig.read(rig.anon, 0, 50 - oldFile);
        rig.read(rig.file, 0, oldFile + newFile);
        rig.read(rig.anon, 50, 100 - newFile);
        return rig;
    }

    private static Region advised(Rig rig, Advice advice) {
        Region region = rig.pool.mapAnonymous(100 * PAGE);
        region.advise(advice);
        return region;
    }
}
