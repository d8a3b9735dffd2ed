package io.pagelab.replay.trace;

import static io.pagelab.replay.Accesses.read;
import static io.pagelab.replay.trace.TraceBytes.compress;
import static io.pagelab.replay.trace.TraceBytes.join;
import static io.pagelab.replay.trace.TraceBytes.utf8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.pagelab.replay.Accesses.Access;
import io.pagelab.replay.input.BadInputException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CompressionTest extends TraceFolder {
    private static final int LONGEST_SIGNATURE = 6;
    private static final byte[] LONG_TRACE = utf8(new Random(1)
            .ints(60_000, 10_000, 99_999)
            .mapToObj(Integer::toString)
            .collect(Collectors.joining("\n")));

    @ParameterizedTest
    @EnumSource
    void partsMaySplitALine(Compression kind) {
        byte[] parts = join(compress(kind, utf8("1\n2")), compress(kind, utf8("")), compress(kind, utf8("3\n")));

        assertThat(accesses(parts)).containsExactly(read(1), read(23));
    }

    @Test
    void zstdMayHaveSkippableFramesAnywhere() {
        byte[] skippable = HexFormat.of().parseHex("502a4d18" + "04000000" + "39390a39");
        byte[] frame = compress(Compression.ZSTD, utf8("1\n"));

        assertThat(accesses(join(skippable, frame, skippable, frame, skippable)))
                .containsExactly(read(1), read(1));
    }

    @ParameterizedTest
    @EnumSource
    void aCutAnywhereInsideAPartIsRefused(Compression kind) {
        byte[] part = compress(kind, utf8("1\n22\n333\n"));
        byte[] whole = join(part, part);
        for (int length = LONGEST_SIGNATURE; length < whole.length; length++) {
            if (length != part.length) {
                assertThat(complaint(Arrays.copyOf(whole, length)))
                        .as("cut to %d bytes", length)
                        // One byte is too little to recognise a part by.
                        .startsWith("the " + kind + " data is " + (length == part.length + 1 ? "" : "truncated"));
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void whenAllowedACutTraceGivesOnlyWholeLines(Compression kind) {
        byte[] whole = compress(kind, LONG_TRACE);
        List<Access> all = accesses(whole);
        for (int missing : new int[] {100, 5_001, 30_002}) {
            List<Access> some = accesses(Arrays.copyOf(whole, whole.length - missing), ALLOW_TRUNCATED);

            assertThat(some.size()).isBetween(all.size() / 4, all.size() - 1);
            assertThat(some).isEqualTo(all.subList(0, some.size()));
        }
    }

    @ParameterizedTest
    @EnumSource
    void whenAllowedACutAnywhereGivesTheFirstLinesOrAComplaint(Compression kind) {
        byte[] whole = compress(kind, utf8("1\n2\n3\n"));
        List<Access> all = accesses(whole);
        for (int length = whole.length - 1; length > 0; length--) {
            byte[] cut = Arrays.copyOf(whole, length);
            Throwable complaint = catchThrowable(() ->
                    assertThat(all).startsWith(accesses(cut, ALLOW_TRUNCATED).toArray(Access[]::new)));

            assertThat(complaint == null || complaint instanceof BadInputException)
                    .as("%s", complaint)
                    .isTrue();
        }
        if (kind != Compression.ZSTD) { // Its one block is whole or nothing.
            assertThat(accesses(Arrays.copyOf(whole, whole.length - 1), ALLOW_TRUNCATED))
                    .isEqualTo(all);
        }
    }

    @ParameterizedTest
    @EnumSource
    void damageIsBlamedOnTheCompressionAndNotOnALine(Compression kind) {
        Random random = new Random(1);
        byte[] whole = compress(kind, LONG_TRACE);
        for (int trial = 0; trial < 20; trial++) {
            byte[] damaged = whole.clone();
            damaged[random.nextInt(10, whole.length)] ^= 0x55;

            assertThat(complaint(damaged)).startsWith("the " + kind + " data is ");
        }
        assertThat(complaint(join(whole, utf8("5\n".repeat(20))))).startsWith("the " + kind + " data is corrupt");
    }

    @Test
    void aFileCannotClaimMoreMemoryThanTheLimits() {
        byte[] xz = compress(Compression.XZ, utf8("1\n"));
        // The block's header is bytes 12 to 19 and their checksum. Byte 16 is the size of the dictionary.
        xz[16] = 36;
        CRC32 checksum = new CRC32();
        checksum.update(xz, 12, 8);
        ByteBuffer.wrap(xz).order(ByteOrder.LITTLE_ENDIAN).putInt(20, (int) checksum.getValue());
        byte[] zstdWithWindowOf4GiB = HexFormat.of().parseHex("28b52ffd" + "00b0" + "110000" + "310a");

        assertThat(complaint(xz)).contains("the limit of 256 MiB");
        assertThat(complaint(zstdWithWindowOf4GiB)).contains("the limit of 2 GiB");
    }
}
