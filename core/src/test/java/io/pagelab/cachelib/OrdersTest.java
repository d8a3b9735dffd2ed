package io.pagelab.cachelib;

import static io.pagelab.cachelib.Rig.cachelib;
import static io.pagelab.testing.Pools.exact;
import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.PoolBuilder;
import io.pagelab.testing.Pools;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The two policies, on one bank of 100 frames unless a test says otherwise. */
class OrdersTest {
    @RegisterExtension
    final Pools pools = new Pools();

    @Test
    void lruEvictsFromTheTailAndSparesWhatWasUsed() {
        Rig rig = alone("cachelib-lru").read(0, 100).read(0, 10).read(100, 120);
        assertThat(rig.faultsAmong(0, 10) + rig.faultsAmong(30, 120)).isZero();
        assertThat(rig.faultsAmong(10, 30)).isEqualTo(20);
    }

    @ParameterizedTest
    @CsvSource({
        "cachelib-lru, 0, 0, 0", "cachelib-lru, 80, 30, 47", "cachelib-lru, 100, 50, 50",
        "cachelib-2q, 0, 0, 0", "cachelib-2q, 80, 30, 47", "cachelib-2q, 100, 50, 50"
    })
    void markUsefulChanceIsTheChanceThatAUseSavesAPage(String policy, int chance, long least, long most) {
        var rig = new Rig(
                pools,
                cachelib(400, "backgroundEviction=false", "markUsefulChance=" + chance + ",0")
                        .policy(policy));
        rig.read(0, 200).read(0, 50).read(200, 250);
        assertThat(50 - rig.lowerAmong(0, 50)).isBetween(least, most);
    }

    @ParameterizedTest
    @CsvSource({"cachelib-lru, 20", "cachelib-2q, 0"})
    void pagesThatWereUsedWhileColdOutlastAScanOnlyUnder2q(String policy, int faults) {
        Rig rig = alone(policy).read(0, 101).read(1, 21).read(1000, 1250);
        assertThat(rig.faultsAmong(1, 21)).isEqualTo(faults);
    }

    @Test
    void aPageUsedOnlyWhileHotDoesNotBecomeWarm() {
        Rig rig = alone("cachelib-2q").read(0, 101).read(80, 100).read(1000, 1150);
        assertThat(rig.faultsAmong(80, 100)).isEqualTo(20);
    }

    @Test
    void theWarmQueueKeepsFortyPercent() {
        Rig rig = alone("cachelib-2q").read(0, 101).read(1, 61).read(1000, 1080);
        assertThat(rig.faultsAmong(35, 61)).isZero();
        assertThat(rig.faultsAmong(1, 21)).isEqualTo(20);
    }

    /** A used page gets another lap of the hot queue's 30 frames, or of the warm one's 40, or turns warm until it grows stale. */
    @ParameterizedTest
    @CsvSource({"0, 125, 135", "1, 135, 145", "2, 590, 610"})
    void theInsertionPointDecidesHowLongOneUseKeepsANewPage(String point, int staysFor, int goneAfter) {
        assertThat(isDemotedAfter(staysFor, point)).isFalse();
        assertThat(isDemotedAfter(goneAfter, point)).isTrue();
    }

    private boolean isDemotedAfter(int faults, String point) {
        PoolBuilder builder = cachelib(5000, "tiers=memory:1,memory:49", "lruInsertionPointSpec=" + point + ",0");
        Rig rig = new Rig(pools, builder.policy("cachelib-2q").set("cachelib.backgroundEviction", "false"))
                .read(0, 201)
                .read(200, 201);
        return rig.read(1000, 1000 + faults).lowerAmong(200, 201) == 1;
    }

    private Rig alone(String policy) {
        return new Rig(pools, exact(100).policy(policy));
    }
}
