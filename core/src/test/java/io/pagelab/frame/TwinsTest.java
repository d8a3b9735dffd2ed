package io.pagelab.frame;

import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.memory.Longs;
import io.pagelab.memory.Memory;
import java.lang.foreign.MemorySegment;
import java.lang.reflect.Proxy;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The orders of events that the stress tests meet only by chance. */
class TwinsTest {
    private static final int COPY = 0;
    private static final int ORIGINAL = 1;

    private Runnable beforeNextCas = () -> {};

    private final Frames frames =
            new Frames(new Interrupted(), List.of(Bank.Shape.home(1, 6), new Bank.Shape(1, 1, 6, null)), () -> {});

    /** A reader and the promoter have a pin each on the original, and the promoter one on the copy. */
    @BeforeEach
    void copyUnderAReadPin() {
        for (Bank bank : frames.banks()) {
            int frame = bank.freeList().take(0);
            frames.words().downgradeToPin(frame, frames.words().claim(frame));
        }
        assertThat(frames.words().tryPin(ORIGINAL)).isTrue();
        assertThat(frames.twins().tryBegin(ORIGINAL)).isTrue();
        frames.twins().markCopy(ORIGINAL, COPY);
    }

    @Test
    void aReaderThatLeavesBeforeThePairIsRecordedLeavesItToThePromoter() {
        frames.unpin(ORIGINAL);
        assertThat(frames.bank(1).freeList().size()).isZero();
        frames.twins().pair(ORIGINAL, COPY);
        frames.freeIfSuperseded(ORIGINAL);
        assertParted();
    }

    @Test
    void aWriterThatMarksTheOriginalDoesNotKeepTheLastReaderFromFreeingIt() {
        frames.twins().pair(ORIGINAL, COPY);
        beforeNextCas = () -> frames.words().markWanted(ORIGINAL);
        frames.unpin(ORIGINAL);
        assertParted();
    }

    @Test
    void ofTwoThatFindThePairAloneOnlyOnePartsIt() {
        frames.twins().pair(ORIGINAL, COPY);
        beforeNextCas = () -> frames.freeIfSuperseded(ORIGINAL);
        frames.unpin(ORIGINAL);
        assertParted();
    }

    @Test
    void neitherHalfCanBeCopiedAgain() {
        frames.twins().pair(ORIGINAL, COPY);
        assertThat(frames.twins().tryBegin(ORIGINAL)).isFalse();
        assertThat(frames.twins().tryBegin(COPY)).isFalse();
    }

    private void assertParted() {
        assertThat(frames.bank(1).freeList().size()).isOne();
        assertThat(FrameWords.isBusy(frames.words().get(COPY))).isFalse();
        assertThat(frames.twins().originalOf(COPY)).isEqualTo(Frames.NONE);
    }

    /** Lets a test act as another thread would, between a read and the CAS that depends on it. */
    private final class Interrupted extends Memory {
        @Override
        public MemorySegment pages(long bytes) {
            return allocateWords(bytes);
        }

        @Override
        protected MemorySegment allocateWords(long bytes) {
            return MemorySegment.ofArray(new long[Math.toIntExact(Math.ceilDiv(bytes, Long.BYTES))]);
        }

        @Override
        protected Longs allocateLongs(long count) {
            Longs real = super.allocateLongs(count);
            Class<?>[] types = {Longs.class};
            return (Longs) Proxy.newProxyInstance(Longs.class.getClassLoader(), types, (_, method, arguments) -> {
                if (method.getName().equals("compareAndSet")) {
                    Runnable rival = beforeNextCas;
                    beforeNextCas = () -> {};
                    rival.run();
                }
                return method.invoke(real, arguments);
            });
        }

        @Override
        public void close() {}
    }
}
