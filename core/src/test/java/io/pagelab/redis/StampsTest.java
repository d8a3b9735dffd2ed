package io.pagelab.redis;

import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.memory.NativeMemory;
import io.pagelab.testing.Task;
import java.util.BitSet;
import org.junit.jupiter.api.Test;

class StampsTest {
    private static final int WRITES = 2_000_000;

    @Test
    void eachDiscardedStampGoesToOneThreadAndNoLiveOneToAny() {
        try (var memory = new NativeMemory()) {
            var stamps = new Stamps(memory);
            stamps.replace(0, Stamps.NONE);
            Task<BitSet> owner = Task.call(() -> {
                var replaced = new BitSet();
                for (int i = 0; i < WRITES; i++) {
                    long stamp = stamps.issue();
                    replaced.set((int) stamps.replace(0, stamp));
                    assertThat(stamps.current(0)).isEqualTo(stamp);
                    stamps.discard(0);
                }
                return replaced;
            });
            var taken = new BitSet();
            while (owner.thread.isAlive()) {
                taken.set((int) stamps.takeDiscarded(0));
            }
            taken.set((int) stamps.takeDiscarded(0));
            taken.clear((int) Stamps.NONE);

            assertThat(taken.intersects(owner.get())).isFalse();
            taken.or(owner.get());
            assertThat(taken.nextClearBit(1)).isEqualTo(WRITES + 1);
            assertThat(stamps.hasDiscarded()).isFalse();
        }
    }
}
