package io.pagelab.compress;

import static io.pagelab.compress.Rig.PAGE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.config.Config;
import io.pagelab.design.PoolSpec;
import io.pagelab.error.StoreException;
import io.pagelab.store.Failures;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CompressorTest {
    @ParameterizedTest
    @ValueSource(ints = {64, 256, 4096, 1 << 17, 1 << 21})
    void pagesShareFramesAndNeedNoSwap(int pageSize) {
        try (var rig = new Rig(16, pageSize, 0, Config.EMPTY, null)) {
            List<Integer> slots = rig.write(8, pageSize / 16);
            assertThat(rig.count("frames")).isBetween(1L, pageSize == 64 ? 5L : 2L);
            assertThat(rig.freeList.size()).isEqualTo(16 - rig.count("frames"));
            assertThat(rig.count("bytes")).isBetween(pageSize / 2L, rig.count("frames") * pageSize);
            slots.forEach(rig::verify);
            assertThat(slots).noneMatch(rig.compressor::keepsCopy);
            assertThat(rig.count("compressions")).isEqualTo(8);
            assertThat(rig.count("decompressions")).isEqualTo(8);
        }
    }

    @Test
    void pagesThatShrinkByLessThanHalfStillSaveMemory() {
        try (var rig = new Rig(200, 0)) {
            rig.write(100, PAGE * 6 / 10);
            assertThat(rig.count("frames")).isBetween(60L, 66L);
        }
    }

    @Test
    void recordsOfEveryLengthMeetTheEndsOfFrames() {
        try (var rig = new Rig(4000, 64, 1000, Config.EMPTY, null)) {
            IntStream.range(0, 2000).forEach(page -> rig.write(1 + page * 7 % 41));
            assertThat(rig.count("pages")).isGreaterThan(1000);
            assertThat(rig.count("incompressible")).isPositive();
        }
    }

    @Test
    void aFrameGoesBackWithItsLastPage() {
        try (var rig = new Rig(16, 0)) {
            List<Integer> slots = rig.write(2, 100);
            rig.free(slots.get(0));
            assertThat(rig.freeList.size()).isEqualTo(15);
            rig.free(slots.get(1));
            assertThat(rig.freeList.size()).isEqualTo(16);
            rig.verify(rig.write(100));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, -1, 0x80402010})
    void aPageOfOneWordTakesNoFrame(int word) {
        try (var rig = new Rig(4, 0)) {
            var page = ByteBuffer.allocate(PAGE);
            IntStream.range(0, PAGE / 4).forEach(_ -> page.putInt(word));
            int slot = rig.write(page.array());
            assertThat(rig.count("repeatedPages")).isOne();
            assertThat(rig.count("frames")).isZero();

            var otherOrder = ByteBuffer.allocate(PAGE).order(ByteOrder.LITTLE_ENDIAN);
            rig.compressor.read(slot, otherOrder);
            assertThat(otherOrder.array()).isEqualTo(page.array());

            for (int odd : new int[] {0, 7, 8, PAGE - 1}) {
                byte[] almost = page.array().clone();
                almost[odd] ^= 1;
                rig.write(almost);
            }
            assertThat(rig.count("repeatedPages")).isOne();
        }
    }

    @Test
    void evenPagesOfOneWordHaveALimit() {
        try (var rig = new Rig(4, 10)) {
            assertThat(rig.fill(0)).hasSize(4 * 256 + 10);
            assertThat(rig.compressor.isOutOfSpace()).isTrue();
        }
    }

    @Test
    void aPageThatSavesLessThanAnEighthGoesToSwap() {
        try (var rig = new Rig(16, 10)) {
            assertThat(rig.isInSwap(rig.write(PAGE * 13 / 16))).isFalse();
            assertThat(rig.isInSwap(rig.write(PAGE * 7 / 8))).isTrue();
            assertThat(rig.isInSwap(rig.write(PAGE))).isTrue();
            assertThat(rig.count("incompressible")).isEqualTo(2);
            assertThat(rig.count("bypassed")).isEqualTo(2);
        }
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "1, 1", "10 %, 9", "50, 48", "90, 88"})
    void theLimitCapsItsFramesLessTheCompactorsSpares(String limit, int frames) {
        try (var rig = new Rig(100, PAGE, 0, Config.EMPTY.withText(CompressorSettings.LIMIT, limit), null)) {
            rig.fill(200);
            assertThat(rig.count("frames")).isEqualTo(frames);
        }
    }

    @Test
    void aLimitThatLeavesNoFramesIsRefused() {
        Config config = Config.EMPTY.withText(CompressorSettings.LIMIT, "91");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> CompressorSettings.frameLimit(spec(config), 100))
                .withMessageContaining("compressor.limit must be at most 90");
    }

    @Test
    void theCodecNoneTurnsItOff() {
        assertThat(Compressor.isEnabled(spec(Config.EMPTY))).isTrue();
        assertThat(Compressor.isEnabled(spec(Config.EMPTY.withText(CompressorSettings.CODEC, "lz4"))))
                .isTrue();
        assertThat(Compressor.isEnabled(spec(Config.EMPTY.withText(CompressorSettings.CODEC, "none"))))
                .isFalse();
    }

    @Test
    void whenFullItSendsTheOldestOn() {
        try (var rig = new Rig(32, 1000)) {
            List<Integer> slots = rig.write(300, 200);
            int sent = (int) rig.count("sentOn");
            assertThat(sent).isBetween(200, 250);
            assertThat(slots.subList(0, sent)).allMatch(rig::isInSwap);
            assertThat(slots.subList(sent, 300)).noneMatch(rig::isInSwap);
            assertThat(rig.compressor.isOutOfSpace()).isFalse();
            assertThat(rig.count("readBack")).isEqualTo(sent);
        }
    }

    @Test
    void aLargeOneSendsNearlyTheOldestOn() {
        try (var rig = new Rig(2000, 256, 10_000, Config.EMPTY, null)) {
            List<Integer> slots = rig.write(10_000, 50);
            int kept = (int) rig.count("pages");
            assertThat(slots.subList(10_000 - kept * 3 / 4, 10_000)).noneMatch(rig::isInSwap);
            assertThat(slots.subList(0, 10_000 - kept * 3 / 2)).allMatch(rig::isInSwap);
        }
    }

    @Test
    void withoutAFreeFrameItReusesItsOldestOrLetsThePagePass() {
        try (var rig = new Rig(16, 100)) {
            int[] taken = IntStream.range(0, 16).map(_ -> rig.freeList.take(0)).toArray();
            assertThat(rig.isInSwap(rig.write(200))).isTrue();

            rig.freeList.give(taken[0]);
            rig.freeList.give(taken[1]);
            List<Integer> slots = rig.write(20, 200);
            assertThat(rig.isInSwap(slots.getFirst())).isTrue();
            assertThat(rig.isInSwap(slots.getLast())).isFalse();
            assertThat(rig.count("bypassed")).isOne();
            IntStream.of(taken).skip(2).forEach(rig.freeList::give);
        }
    }

    @Test
    void withSwapFullTooItNamesBothLosesNothingAndRecovers() {
        try (var rig = new Rig(16, 10)) {
            List<Integer> slots = rig.fill(200);
            assertThat(rig.count("swappedPages")).isEqualTo(10);
            assertThat(rig.compressor.isOutOfSpace()).isTrue();
            assertThat(rig.compressor.hasRoom()).isFalse();
            assertThatThrownBy(() -> rig.write(200))
                    .hasMessageContainingAll("compressor.limit", "the faulty store", "10 pages");
            assertThatThrownBy(() -> rig.write(PAGE))
                    .isInstanceOfSatisfying(
                            StoreException.class,
                            full -> assertThat(Failures.isFull(full)).isTrue())
                    .hasMessageContainingAll("compressor", "does not compress", "the faulty store");
            rig.audit();

            slots.subList(0, 10).forEach(rig::free);
            assertThat(rig.compressor.hasRoom()).isTrue();
            rig.write(4, 200);
        }
    }

    @Test
    void aFailingStoreIsNamedAndLosesNothing() {
        try (var rig = new Rig(16, 100)) {
            rig.store.failWrites = slot -> slot >= 2;
            for (int noise : new int[] {100, PAGE}) {
                assertThatThrownBy(() -> rig.write(100, noise))
                        .isInstanceOfSatisfying(
                                StoreException.class,
                                failure -> assertThat(Failures.isFull(failure)).isFalse())
                        .hasMessageContainingAll("the faulty store", "No space left");
                rig.audit();
            }
            assertThat(rig.count("sentOn")).isEqualTo(2);

            rig.store.failAllWrites(false);
            int slot = rig.write(PAGE);
            rig.write(20, 100);
            rig.store.failReads = true;
            assertThatThrownBy(() -> rig.verify(slot)).hasMessageContaining("the faulty store");
            rig.store.failReads = false;
        }
    }

    private static PoolSpec spec(Config config) {
        return new PoolSpec(config, 100, PAGE, null, Path.of(""), 0, 1, null);
    }
}
