package io.pagelab;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static io.pagelab.testing.SpacesModel.FRAMES;
import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.testing.Pools;
import io.pagelab.testing.SpacesModel;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The {@link SpacesModel} on the built-in parts. Redis runs it in its own test. */
class SpacesModelTest {
    @RegisterExtension
    final Pools pools = new Pools();

    @TempDir
    private Path folder;

    @ParameterizedTest
    @CsvSource({
        "demand, clock,                    memory, 1",
        "demand, enhanced-clock-writeback, file,   1",
        "demand, mglru,                    memory, 4",
        "kswapd, mglru,                    file,   1",
        "kswapd, adaptive,                 memory, 1",
        "kswapd, wsclock,                  file,   2",
        "xnu,    xnu,                      memory, 1",
        "xnu,    xnu,                      file,   2",
        "lpet,   lpet,                     memory, 1",
    })
    void noWriteCrossesAndClosingReturnsEverything(String reclaimer, String policy, String store, int folioPages) {
        model(exact(FRAMES).reclaimer(reclaimer).policy(policy).store(store), folioPages)
                .check();
    }

    /** Wide watermarks and short intervals, so that moves race with everything else. */
    @ParameterizedTest
    @ValueSource(strings = {"cachelib-lru", "mglru"})
    void norWhileSharedFramesMoveBetweenTiers(String policy) {
        PoolBuilder builder = exact(FRAMES)
                .reclaimer("cachelib")
                .policy(policy)
                .set("cachelib.tiers", "memory:1,memory:1,file:2")
                .set("cachelib.numDuplicateElements", "100")
                .set("cachelib.backgroundPromoterIntervalMilSec", "1")
                .set("cachelib.lowEvictionAcWatermark", "10")
                .set("cachelib.promotionAcWatermark", "12")
                .set("cachelib.highEvictionAcWatermark", "40");
        assertThat(model(builder, 1).check().demotions()).isPositive();
    }

    @ParameterizedTest
    @CsvSource({"eager, kswapd, 1", "batched, demand, 2"})
    void norUnderShootdowns(String mode, String reclaimer, int folioPages) {
        model(exact(FRAMES).reclaimer(reclaimer).set("tlb.mode", mode), folioPages)
                .check();
    }

    @Test
    void norOnTwoNodesWithMovableMemory() {
        PoolBuilder builder = exact(FRAMES).reclaimer("kswapd").set("nodes", "2");
        model(builder.set("zones", "normal:1,movable:1"), 1).check();
    }

    @Test
    void norUnderAQuotaThatEveryChildInherits() {
        SpacesModel model = model(exact(FRAMES), 1);
        model.parent().setQuota(FRAMES / 4);
        assertThat(model.check().quotaEvictions()).isPositive();
    }

    private SpacesModel model(PoolBuilder builder, int folioPages) {
        return new SpacesModel(pools.open(builder.swapDirectory(folder)), folder, folioPages * PAGE);
    }
}
