package io.pagelab.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.memory.Memory;
import io.pagelab.memory.NativeMemory;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SlotBitmapTest {
    private final Memory memory = new NativeMemory();

    @AfterEach
    void close() {
        memory.close();
    }

    @Test
    void theCursorRotatesAndThenFindsTheHole() {
        var slots = new SlotBitmap(memory, 8);
        IntStream.range(0, 5).forEach(_ -> slots.allocate());
        slots.free(3);
        assertThat(IntStream.range(0, 5).map(_ -> slots.allocate())).containsExactly(5, 6, 7, 3, SlotBitmap.NONE);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 63, 64, 65, 300_000})
    void everySlotIsHandedOutExactlyOnce(int capacity) {
        var slots = new SlotBitmap(memory, capacity);
        assertThat(IntStream.range(0, capacity).allMatch(slot -> slots.allocate() == slot))
                .isTrue();
        assertThat(slots.allocate()).isEqualTo(SlotBitmap.NONE);
    }

    @Test
    void churnDoesNotStretchTheArea() {
        var slots = new SlotBitmap(memory, Integer.MAX_VALUE);
        int[] owned = IntStream.range(0, 1000).map(_ -> slots.allocate()).toArray();
        var random = new SplittableRandom(4);
        for (int i = 0; i < 100_000; i++) {
            int index = random.nextInt(owned.length);
            slots.free(owned[index]);
            owned[index] = slots.allocate();
        }
        assertThat(owned).doesNotHaveDuplicates();
        assertThat(Arrays.stream(owned).max().orElseThrow()).isLessThan(1350);
    }
}
