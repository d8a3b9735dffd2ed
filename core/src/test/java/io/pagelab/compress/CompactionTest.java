package io.pagelab.compress;

import static io.pagelab.compress.Rig.PAGE;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CompactionTest {
    @ParameterizedTest
    @ValueSource(ints = {30, 200, 600, 840})
    void sparseFramesAreRepackedABoundedPieceAtATime(int noise) {
        try (var rig = new Rig(400, 0)) {
            List<Integer> slots = rig.fill(noise);
            assertThat(rig.compressor.needsCompaction()).isFalse();
            thinOut(rig, slots, 2);
            assertThat(rig.compressor.needsCompaction()).isTrue();

            while (rig.compressor.needsCompaction()) {
                long before = rig.count("frames");
                int freed = rig.compressor.compact();
                assertThat(freed).isBetween(1, 32).isEqualTo(before - rig.count("frames"));
            }

            assertThat(rig.count("frames") * PAGE).isLessThan(rig.count("bytes") * 4 / 3 + 3 * PAGE);
            assertThat(rig.count("compactions")).isGreaterThan(1);
            assertThat(rig.count("framesCompacted")).isPositive();
            assertThat(rig.count("decompressions")).isZero();
        }
    }

    @Test
    void aWriterRepacksBeforeItSendsAnythingOn() {
        try (var rig = new Rig(100, 1000)) {
            thinOut(rig, rig.write(200, 200), 3);
            rig.write(60, 200);
            assertThat(rig.count("compactions")).isPositive();
            assertThat(rig.store.writes).hasValue(0);
        }
    }

    @Test
    void repackedPagesKeepTheirAge() {
        try (var rig = new Rig(100, 1000)) {
            List<Integer> old = thinOut(rig, rig.write(150, 200), 3);
            List<Integer> younger = rig.write(40, 200);
            while (rig.compressor.compact() > 0) {
                rig.audit();
            }
            while (rig.count("sentOn") < 30) {
                rig.write(200);
            }
            assertThat(younger.subList(10, 40)).noneMatch(rig::isInSwap); // The first share frames with old pages.
            assertThat(old).filteredOn(rig::isInSwap).hasSizeGreaterThanOrEqualTo(20);
        }
    }

    @Test
    void withoutAFreeFrameNoCompactionIsAskedFor() {
        try (var rig = new Rig(100, 0)) {
            thinOut(rig, rig.write(200, 200), 2);
            int[] taken = IntStream.range(0, rig.freeList.size())
                    .map(_ -> rig.freeList.take(0))
                    .toArray();
            assertThat(rig.compressor.needsCompaction()).isFalse();
            IntStream.of(taken).forEach(rig.freeList::give);
            assertThat(rig.compressor.needsCompaction()).isTrue();
        }
    }

    /** Three frames leave the compactor none to spare. */
    @Test
    void afterARunThatFreesNothingItRestsUntilPagesLeave() {
        try (var rig = new Rig(7, 0)) {
            thinOut(rig, rig.fill(10), 15);
            assertThat(rig.compressor.isOutOfSpace()).isFalse();
            assertThat(rig.compressor.compact()).isZero();
            assertThat(rig.compressor.compact()).isZero();
            assertThat(rig.count("compactions")).isOne();
            assertThat(rig.compressor.needsCompaction()).isFalse();
            assertThat(rig.compressor.isOutOfSpace()).isTrue();
        }
    }

    @ParameterizedTest
    @CsvSource({"32, 100", "32, 840", "100, 400", "100, 840", "1000, 100", "1000, 840"})
    void withoutSwapChurnNeverFragmentsItIntoARefusal(int frames, int mostNoise) {
        try (var rig = new Rig(frames, 0)) {
            var random = new SplittableRandom(1);
            List<Integer> slots = new ArrayList<>();
            long bytes = (frames / 2 - 6) * PAGE * 8L / 10;
            for (int step = 0; step < 20_000; step++) {
                while (rig.count("bytes") > bytes) {
                    rig.free(slots.remove(random.nextInt(slots.size())));
                }
                slots.add(rig.write(random.nextInt(mostNoise / 2, mostNoise)));
            }
            assertThat(rig.count("compactions")).isPositive();
        }
    }

    /** Keeps one page in {@code step}, and returns those. */
    private static List<Integer> thinOut(Rig rig, List<Integer> slots, int step) {
        List<Integer> kept = new ArrayList<>();
        for (int i = 0; i < slots.size(); i++) {
            if (i % step == 0) {
                kept.add(slots.get(i));
            } else {
                rig.free(slots.get(i));
            }
        }
        return kept;
    }
}
