package io.pagelab.replay.workload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.trace.AccessCursor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PageSequenceTest {
    private static final int ON_HEAP = Spool.HEAP_BATCHES * Spool.BATCH_LENGTH;

    @Test
    void sparseKeysBecomeTheirUnsignedRanks(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("sparse"), "0xffffffffffffffff\n900\n0\n0x8000000000000000\n900\n901\n0x100000384\n");
        Workload workload = Workload.of(file.toString());

        assertThat(workload.sample(100).pages()).containsExactly(5, 1, 0, 4, 1, 2, 3);
        assertThat(workload.sample(100).distinctPages()).isEqualTo(6);
        assertThat(workload.sample(2).pages()).containsExactly(1, 0);
        assertThat(workload.sample(2).distinctPages()).isEqualTo(2);
    }

    @Test
    void ranksSurviveTheGrowthOfTheIndex(@TempDir Path folder) throws IOException {
        Random random = new Random(1);
        long[] distinct =
                random.longs(150_000).map(key -> key << random.nextInt(40)).toArray();
        List<Long> keys = random.ints(400_000, 0, distinct.length)
                .mapToObj(i -> distinct[i])
                .toList();
        List<Long> sorted =
                keys.stream().distinct().sorted(Long::compareUnsigned).toList();
        Path file = Files.write(
                folder.resolve("keys"), keys.stream().map(String::valueOf).toList());

        int[] ranks = Workload.of(file.toString()).sample(keys.size()).pages();

        assertThat(Arrays.stream(ranks).mapToObj(sorted::get).toList()).isEqualTo(keys);
    }

    @Test
    void aBadRecordFarIntoATraceEndsTheLoadButNotAShorterSample(@TempDir Path folder) throws IOException {
        Workload workload = Workload.of(Files.writeString(folder.resolve("bad"), "1\n".repeat(500_000) + "x\n")
                .toString());

        assertThat(workload.sample(500_000).pages()).hasSize(500_000);
        assertThatThrownBy(() -> workload.load(share -> {}))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("line 500001");
    }

    @Test
    void aSampleStopsAtItsBound() {
        assertThat(Workload.of("loop:accesses=1e12").sample(Spool.BATCH_LENGTH).pages())
                .hasSize(Spool.BATCH_LENGTH);
    }

    @ParameterizedTest
    @ValueSource(ints = {Spool.BATCH_LENGTH, ON_HEAP, ON_HEAP + 2 * Spool.BATCH_LENGTH + 5})
    void everyAccessComesBackFromTheHeapOrTheTemporaryFile(int length) {
        // Every page occurs, so each key is its own rank.
        Workload workload = Workload.of("uniform:pages=500,writes=0.5,accesses=" + length);
        try (PageSequence sequence = workload.load(share -> {});
                AccessCursor source = workload.open()) {
            int matching = 0;
            for (int index = 0; index < sequence.batchCount(); index++) {
                for (int access : sequence.batch(index)) {
                    boolean same = source.next()
                            && source.page() == PageSequence.page(access)
                            && source.isWrite() == PageSequence.isWrite(access);
                    matching += same ? 1 : -1;
                }
            }

            assertThat(matching).isEqualTo(length);
            assertThat(sequence.accesses()).isEqualTo(length);
            assertThat(sequence.distinctPages()).isEqualTo(500);
        }
    }
}
