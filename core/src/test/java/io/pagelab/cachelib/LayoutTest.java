package io.pagelab.cachelib;

import static io.pagelab.cachelib.Rig.cachelib;
import static io.pagelab.testing.Pools.stamp;
import static io.pagelab.testing.Pools.wrongPages;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.PagePool;
import io.pagelab.PoolBuilder;
import io.pagelab.error.StoreException;
import io.pagelab.testing.Pools;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class LayoutTest {
    @RegisterExtension
    final Pools pools = new Pools();

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 7, 8, 9, 101})
    void byDefaultThereAreTwoEqualTiersUnlessThePoolIsTiny(int frames) {
        var rig = new Rig(pools, cachelib(frames, "evictorThreads=2"));
        assertThat(rig.pool.frames()).isEqualTo(frames);
        assertThat(rig.free(0)).isEqualTo(frames < 8 ? frames : (frames + 1) / 2);
        for (int page = 0; page < 300; page++) {
            stamp(rig.handle, rig.region, page, page + 1);
            assertThat(rig.afterMillis(10).statistics().residentFrames()).isPositive();
        }
        assertThat(rig.statistics().directReclaims()).isEqualTo(frames == 1 ? 299 : 0);
        assertThat(wrongPages(rig.handle, rig.region, 0, 300)).isEmpty();
    }

    @Test
    void sharesAddUpToTheFramesThatWereAskedFor() {
        for (int frames = 11; frames < 60; frames++) {
            try (PagePool pool =
                    cachelib(frames, "tiers=memory:1,memory:3,memory:7").open()) {
                assertThat(pool.frames()).isEqualTo(frames);
            }
        }
    }

    @Test
    void tiersAndClassesShareTheBytes(@TempDir Path folder) throws IOException {
        var rig = new Rig(
                pools,
                cachelib(160, "tiers=memory:1, file:3", "classes=256:3, 64:1").swapDirectory(folder));
        assertThat(rig.statistics().reclaimerCounters())
                .containsEntry("tier0.size256.frames", 30L)
                .containsEntry("tier0.size64.frames", 40L)
                .containsEntry("tier1.size256.frames", 90L)
                .containsEntry("tier1.size64.frames", 120L);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> rig.pool.mapAnonymous(1000, 128))
                .withMessageContaining("only of 256, 64");
        rig.pool.close();
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void aFileTierNeedsItsFolder(@TempDir Path folder) {
        Path missing = folder.resolve("missing");
        assertThatThrownBy(cachelib(100, "tiers=memory:1,file:1").swapDirectory(missing)::open)
                .isInstanceOf(StoreException.class)
                .hasMessageContaining(missing.toString());
    }

    @Test
    void aFileTierIsLimitedByItsDiskAndNotByMemory(@TempDir Path folder) {
        PoolBuilder huge = cachelib(1, "tiers=file:1").pageSize(1 << 30).memory(1L << 48);
        assertThatThrownBy(huge.swapDirectory(folder)::open)
                .isInstanceOf(StoreException.class)
                .hasMessageContainingAll(folder.toString(), "bytes are free there");
        assertThat(folder).isEmptyDirectory();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            tiers=memory:1,file:3                | 268435520
            classes=1073741824:1023,1048576:1    | 1073741951
            """)
    void theMemoryThatIsAskedForCountsEveryFramesMetadataButNoFile(String setting, long mebibytes) {
        assertThatIllegalArgumentException()
                .isThrownBy(cachelib(1 << 20, setting).pageSize(1 << 30)::open)
                .withMessageContaining("needs " + mebibytes + " MiB");
    }

    @ParameterizedTest
    @MethodSource("io.pagelab.PagePool#policies")
    void metadataIsAtMost64BytesAFrame(String policy) {
        Rig rig = new Rig(pools, cachelib(65_536).policy(policy));
        assertThat(rig.statistics().metadataBytes()).isLessThanOrEqualTo(64L * 65_536);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            tiers=disk:1                       | cachelib.tiers must be tiers from the top down
            tiers=memory:0                     | cachelib.tiers must be
            tiers=memory:1,                    | cachelib.tiers must be
            tiers=memory:999,memory:1          | leave tier 1 no frame of 256 bytes
            classes=256:1,100:1                | cachelib.classes must be frame sizes
            classes=256:1,32:1                 | cachelib.classes must be frame sizes
            classes=128:1                      | must start with the pool's page size, 256
            classes=256:1,512:1                | and have none larger
            classes=256:1,64:1,64:2            | names a size twice
            lowEvictionAcWatermark=5           | must be below cachelib.highEvictionAcWatermark
            lowEvictionAcWatermark=4           | must be below cachelib.promotionAcWatermark
            minAcAllocationWatermark=1         | must not exceed cachelib.maxAcAllocationWatermark
            minEvictionBatch=41                | must not exceed cachelib.maxEvictionBatch
            minPromotionBatch=41               | must not exceed cachelib.maxPromotionBatch
            maxEvictionBatch=9                 | from 10 to 1000
            maxPromotionBatch=1001             | from 10 to 1000
            evictorThreads=3                   | cachelib.evictorThreads (3) must not exceed
            promoterThreads=3                  | cachelib.promoterThreads (3) must not exceed
            backgroundEvictorIntervalMilSec=0  | from 1 to
            numDuplicateElements=50            | must be 0 or 100
            lruInsertionPointSpec=3            | from 0 to 2
            markUsefulChance=1,2,3             | has 3 values
            """)
    void unfitSettingsAreRefusedWithTheirCause(String setting, String message) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> cachelib(100, setting).open())
                .withMessageContaining(message);
    }
}
