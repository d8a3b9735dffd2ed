package io.pagelab.bench.suite;

import static io.pagelab.bench.cache.CacheSettings.PAGE_SIZE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.replay.workload.WorkloadOptions;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class KeysTest {
    private static final String ZIPF = "zipf:pages=1000,accesses=100000";

    private static int[] draw(String workload, long seed) {
        return Keys.draw(workload, WorkloadOptions.DEFAULT.withSeed(seed)).stream();
    }

    @Test
    void theSeedDecidesTheKeys() {
        assertThat(draw(ZIPF, 1)).isEqualTo(draw(ZIPF, 1)).isNotEqualTo(draw(ZIPF, 2));
    }

    @Test
    void aFifthOfTheKeysAreWrites() {
        assertThat(IntStream.of(draw(ZIPF, 1)).filter(Keys::isWrite).count()).isBetween(19_000L, 21_000L);
    }

    @Test
    void everyPageHasAnAlignedWordOfItsOwn() {
        assertThat(IntStream.range(0, Keys.MOST_PAGES))
                .allMatch(page -> Keys.addressIn(page) / PAGE_SIZE == page && Keys.addressIn(page) % Long.BYTES == 0);
    }

    @Test
    void theWordsReachEverySetOfACpuCache() {
        int lineBytes = 64;
        int sets = 2048;

        IntStream setsInUse = IntStream.range(0, 16_384)
                .map(page -> (int) (Keys.addressIn(page) / lineBytes % sets))
                .distinct();

        assertThat(setsInUse.count()).isEqualTo(sets);
    }

    @Test
    void theLargestDataSetHasAllItsPagesAndAddressesBeyondAnInt() {
        Keys keys = Keys.draw(Keys.dataSet(4L << 30), WorkloadOptions.DEFAULT);

        assertThat(keys.pages()).isEqualTo(1 << 20);
        assertThat(IntStream.of(keys.stream()).mapToLong(Keys::addressOf).summaryStatistics())
                .satisfies(addresses -> assertThat(addresses.getMin()).isNotNegative())
                .satisfies(addresses -> assertThat(addresses.getMax()).isBetween(3L << 30, 4L << 30));
        assertThatThrownBy(() -> Keys.dataSet((4L << 30) + 1)).hasMessageContaining("from 4KiB to 4GiB");
    }

    @Test
    void aWorkloadIsCutAtTheFirstPageTooMany() {
        Keys keys = Keys.draw("uniform:pages=100000000,accesses=2000", WorkloadOptions.DEFAULT, 1000);

        assertThat(keys.isCutShort()).isTrue();
        assertThat(keys.pages()).isEqualTo(1000);
        assertThat(IntStream.of(keys.stream()).map(key -> key / PAGE_SIZE).max())
                .hasValue(999);
    }

    @Test
    void aWorkloadIsCutAtTheFirstAccessTooMany() {
        Keys fitting = Keys.draw("loop:pages=10,accesses=" + Keys.MOST_ACCESSES, WorkloadOptions.DEFAULT);
        Keys endless = Keys.draw("loop:pages=10,accesses=1000000000", WorkloadOptions.DEFAULT);

        assertThat(fitting.isCutShort()).isFalse();
        assertThat(endless.isCutShort()).isTrue();
        assertThat(endless.accesses()).isEqualTo(Keys.MOST_ACCESSES);
    }
}
