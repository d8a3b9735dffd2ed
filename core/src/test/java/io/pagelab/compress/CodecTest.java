package io.pagelab.compress;

import static io.pagelab.compress.Rig.PAGE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.config.Config;
import io.pagelab.error.StoreException;
import io.pagelab.spi.Codec;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CodecTest {
    enum Fault {
        NONE,
        SCRIBBLES_ON_ITS_BUFFERS,
        DIES,
        THROWS,
        THROWS_UNCHECKED,
        CLAIMS_TOO_MUCH,
        CLAIMS_LESS_THAN_NOTHING,
        DROPS_A_BYTE,
        CANNOT_RESTORE,
        RESTORES_NOTHING,
        RESTORES_WRONGLY,
        SPOILS_ITS_INPUT
    }

    private final Trim codec = new Trim();

    @Test
    void aCodecMayDoAsItLikesWithItsBuffers() {
        try (Rig rig = rig(10, Config.EMPTY)) {
            codec.fault = Fault.SCRIBBLES_ON_ITS_BUFFERS;
            rig.write(10, 100);
            assertThat(rig.count("pages")).isEqualTo(10);
            assertThat(rig.isInSwap(rig.write(PAGE))).isTrue();
        }
    }

    @ParameterizedTest
    @EnumSource(from = "THROWS")
    void aPageThatACodecMishandlesGoesToSwap(Fault fault) {
        try (Rig rig = rig(1, Config.EMPTY)) {
            codec.fault = fault;
            assertThat(rig.isInSwap(rig.write(100))).isTrue();
            assertThat(rig.count("codecFailures")).isOne();
            assertThatThrownBy(() -> rig.write(100)).hasMessageContainingAll("the trimmer", "the faulty store");
        }
    }

    @Test
    void anErrorPassesAndLeaksNothing() {
        try (Rig rig = rig(1, Config.EMPTY)) {
            codec.fault = Fault.DIES;
            assertThatThrownBy(() -> rig.write(100)).isInstanceOf(StackOverflowError.class);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"CANNOT_RESTORE", "RESTORES_NOTHING", "RESTORES_WRONGLY"})
    void aCodecThatGoesWrongLaterGivesAnErrorAndNeverWrongBytes(Fault fault) {
        try (Rig rig = rig(0, Config.EMPTY)) {
            List<Integer> slots = rig.write(2, 100);
            codec.fault = fault;
            assertThatThrownBy(() -> rig.verify(slots.getFirst()))
                    .isInstanceOf(StoreException.class)
                    .hasMessageContaining("cannot decompress a page with the trimmer");
            codec.fault = Fault.NONE;
        }
    }

    @Test
    void aPageThatCannotBeRestoredDoesNotKeepOthersFromSwap() {
        try (Rig rig = rig(1000, Config.EMPTY.with(CompressorSettings.VERIFY, false))) {
            codec.fault = Fault.DROPS_A_BYTE;
            int lost = rig.write(200);
            codec.fault = Fault.NONE;
            rig.write(100, 200);
            assertThat(rig.count("sentOn")).isGreaterThan(50);
            assertThat(rig.count("bypassed")).isZero();
            assertThatThrownBy(() -> rig.verify(lost)).hasMessageContaining("does not restore");
            rig.free(lost);
        }
    }

    @Test
    void lz4SaysWhenItsOutputDoesNotFitOrItsInputIsShort() {
        var lz4 = new Lz4Codec();
        var block = ByteBuffer.allocate(100);
        assertThat(lz4.compress(ByteBuffer.allocate(PAGE), ByteBuffer.allocate(4)))
                .isEqualTo(Codec.TOO_LARGE);
        block.limit(lz4.compress(ByteBuffer.allocate(PAGE), block));
        assertThatThrownBy(() -> lz4.decompress(block, ByteBuffer.allocate(2 * PAGE)))
                .isInstanceOf(IOException.class);
    }

    @Test
    void apartFromTheCodecAPageCostsNoAllocation() {
        var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        try (Rig rig = rig(0, Config.EMPTY)) {
            var page = ByteBuffer.allocate(PAGE).put(300, (byte) 1);
            int rounds = 10_000;
            long allocated = 0;
            int slot = rig.compressor.write(page);
            for (int lap = 0; lap < 2; lap++) { // The first lap links the call sites.
                long before = threads.getCurrentThreadAllocatedBytes();
                for (int i = 0; i < rounds; i++) {
                    int next = rig.compressor.write(page.clear());
                    rig.compressor.read(slot, page.clear());
                    rig.compressor.free(slot);
                    slot = next;
                }
                allocated = threads.getCurrentThreadAllocatedBytes() - before;
            }
            rig.compressor.free(slot);
            assertThat(allocated / rounds).isZero();
        }
    }

    private Rig rig(int swapSlots, Config config) {
        return new Rig(16, PAGE, swapSlots, config, codec);
    }

    /** Drops trailing zeros. */
    private static final class Trim implements Codec {
        Fault fault = Fault.NONE;

        @Override
        public int compress(ByteBuffer page, ByteBuffer into) throws IOException {
            int length = page.remaining();
            while (page.get(length - 1) == 0) {
                length--;
            }
            into.put(page.limit(length));
            if (fault == Fault.SCRIBBLES_ON_ITS_BUFFERS) {
                Arrays.fill(page.array(), (byte) 7);
                into.order(ByteOrder.LITTLE_ENDIAN).limit(0);
            }
            return switch (fault) {
                case DIES -> throw new StackOverflowError();
                case THROWS -> throw new IOException("no dictionary");
                case THROWS_UNCHECKED -> throw new IllegalStateException();
                case CLAIMS_TOO_MUCH -> Integer.MAX_VALUE;
                case CLAIMS_LESS_THAN_NOTHING -> -2;
                case DROPS_A_BYTE -> length - 1;
                default -> length;
            };
        }

        @Override
        public void decompress(ByteBuffer compressed, ByteBuffer page) throws IOException {
            if (fault == Fault.CANNOT_RESTORE) {
                throw new IOException("no dictionary");
            }
            if (fault != Fault.RESTORES_NOTHING) {
                Arrays.fill(page.array(), fault == Fault.RESTORES_WRONGLY ? (byte) 1 : 0);
                page.put(compressed);
            }
            if (fault == Fault.SPOILS_ITS_INPUT) {
                compressed.array()[0]++;
            }
        }

        @Override
        public String toString() {
            return "the trimmer";
        }
    }
}
