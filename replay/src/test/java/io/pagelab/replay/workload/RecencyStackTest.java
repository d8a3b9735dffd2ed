package io.pagelab.replay.workload;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RecencyStackTest {
    @Test
    void theClassicSequenceHasItsDistances() {
        RecencyStack stack = new RecencyStack(0);

        assertThat(IntStream.of(1, 2, 3, 4, 1, 2, 5, 1, 2, 3, 4, 5).map(stack::touch))
                .containsExactly(-1, -1, -1, -1, 3, 3, -1, 2, 2, 4, 4, 4);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 64, 65, 1500})
    void itAgreesWithAListWhileItGrowsAndClosesRanks(int pages) {
        Random random = new Random(pages);
        RecencyStack stack = new RecencyStack(0);
        List<Integer> latestFirst = new ArrayList<>();
        for (int access = 0; access < 12_000; access++) {
            Integer page = random.nextInt(1 + random.nextInt(pages));

            assertThat(stack.touch(page)).isEqualTo(latestFirst.indexOf(page));
            latestFirst.remove(page);
            latestFirst.addFirst(page);
            int depth = random.nextInt(latestFirst.size());
            assertThat(stack.pageAt(depth)).isEqualTo(latestFirst.get(depth));
        }
        assertThat(stack.size()).isEqualTo(latestFirst.size());
    }
}
