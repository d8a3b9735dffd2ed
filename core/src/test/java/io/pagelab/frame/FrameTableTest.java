package io.pagelab.frame;

import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.memory.Memory;
import io.pagelab.memory.NativeMemory;
import io.pagelab.table.Entry;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class FrameTableTest {
    private final Memory memory = new NativeMemory();
    private final AtomicInteger wraps = new AtomicInteger();
    private final Frames frames = new Frames(memory, List.of(Bank.Shape.home(20, 6)), wraps::incrementAndGet);
    private final FrameWords words = frames.words();
    private final FrameBatch batch = new FrameBatch(frames.home().freeList(), new FrameBatch.Sizes(3, 6));

    @AfterEach
    void close() {
        memory.close();
    }

    @Test
    void batchSizesFollowLinux() {
        assertThat(FrameBatch.Sizes.forPool(262_144, 1286, 8)).isEqualTo(new FrameBatch.Sizes(63, 252));
        assertThat(FrameBatch.Sizes.forPool(4, 2, 8)).isEqualTo(new FrameBatch.Sizes(1, 4));
    }

    @Test
    void framesComeInIndexOrderABatchAtATimeDownToTheFloor() {
        assertThat(take(4)).isZero();
        assertThat(frames.home().freeList().size()).isEqualTo(17);
        assertThat(IntStream.range(1, 16)).allMatch(frame -> take(4) == frame);
        assertThat(take(4)).isEqualTo(Frames.NONE);
        assertThat(frames.home().freeList().size()).isEqualTo(4);
    }

    @Test
    void aBatchGivesOneBatchBackWhenItReachesHigh() {
        IntStream.range(0, 20).forEach(_ -> take(0));
        IntStream.range(0, 5).forEach(batch::give);
        assertThat(frames.home().freeList().size()).isZero();
        batch.give(5);
        assertThat(frames.home().freeList().size()).isEqualTo(3);

        batch.drain();

        List<Integer> free = new ArrayList<>();
        frames.home().freeList().forEach(free::add);
        assertThat(free).containsExactlyInAnyOrder(0, 1, 2, 3, 4, 5);
    }

    @Test
    void aFreeFrameCanBeNeitherPinnedNorLocked() {
        assertThat(words.tryPin(0)).isFalse();
        assertThat(words.tryLock(0)).isEqualTo(FrameWords.REFUSED);
    }

    @Test
    void theVersionRisesWithAWriteOrAReuseButNotWithPinsAndIdleLocks() {
        words.unlock(0, words.claim(0));
        words.tryPin(0);
        words.unpin(0);
        words.unlock(0, words.tryLock(0));
        assertThat(version()).isZero();

        words.unlock(0, words.afterWrite(words.tryLock(0)));
        assertThat(version()).isOne();

        words.free(0, words.tryLock(0));
        assertThat(version()).isEqualTo(2);
    }

    @Test
    void theShortVersionNeverStartsOverUnannounced() {
        long held = words.claim(0);
        for (int write = 1; write < 1 << Entry.VERSION_BITS; write++) {
            held = words.afterWrite(held);
        }
        assertThat(wraps).hasValue(0);
        words.afterWrite(held);
        assertThat(wraps).as("by a write").hasValue(1);
        words.free(0, held);
        assertThat(wraps).as("by a reuse").hasValue(2);
    }

    @Test
    void pinsStopAtTheirLimitWithoutSpillingIntoTheVersion() {
        words.unlock(0, words.claim(0));

        assertThat(IntStream.range(0, 40_000).filter(_ -> words.tryPin(0)).count())
                .isEqualTo(32_767);
        assertThat(version()).isZero();
    }

    private long version() {
        return FrameWords.version(words.get(0));
    }

    private int take(int floor) {
        int frame = batch.take();
        return frame != Frames.NONE ? frame : batch.refill(floor);
    }
}
