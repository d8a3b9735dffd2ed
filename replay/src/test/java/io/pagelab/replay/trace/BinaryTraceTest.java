package io.pagelab.replay.trace;

import static io.pagelab.replay.Accesses.read;
import static io.pagelab.replay.trace.TraceBytes.compress;
import static io.pagelab.replay.trace.TraceBytes.utf8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.replay.workload.WorkloadOptions;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class BinaryTraceTest extends TraceFolder {
    private static final WorkloadOptions CACHE2K = DEFAULT.withFormat("cache2k");

    private static byte[] oracleGeneral(int time, long... keys) {
        ByteBuffer records = ByteBuffer.allocate(24 * keys.length).order(ByteOrder.LITTLE_ENDIAN);
        long[] nextAccesses = {-1, 7, Long.MAX_VALUE};
        for (int i = 0; i < keys.length; i++) {
            records.putInt(time).putLong(keys[i]).putInt(512).putLong(nextAccesses[i % nextAccesses.length]);
        }
        return records.array();
    }

    @Test
    void oracleGeneralIsToldFromItsContent() {
        long[] keys = new Random(1).longs(20_000).toArray();

        assertThat(accesses(compress(Compression.ZSTD, oracleGeneral(0, keys))))
                .isEqualTo(Arrays.stream(keys).mapToObj(key -> read(key)).toList());
    }

    @Test
    void aFirstRecordThatStartsLikeTextOrGzipIsStillARecord() {
        for (int time : new int[] {'1', 0xFEFF, 0x8B1F, 0x0A313233}) {
            assertThat(accesses(oracleGeneral(time, 5, -1))).containsExactly(read(5), read(-1));
        }
    }

    @Test
    void recordsOutOfStepAreReportedWithTheirOffset() {
        byte[] whole = oracleGeneral(5_633_898, LongStream.range(0, 10_000).toArray());
        byte[] slipped = TraceBytes.join(Arrays.copyOf(whole, 144_000), Arrays.copyOfRange(whole, 144_005, 240_000));

        assertThat(complaint(slipped)).startsWith("record 6001 at byte offset 144000: the next access, ");
    }

    @Test
    void aPartialRecordIsRefusedUnlessTruncationIsAllowed() {
        byte[] cut = Arrays.copyOf(oracleGeneral(0, 1, 2, 3), 58);

        assertThat(complaint(cut)).startsWith("record 3 at byte offset 48: the trace is truncated");
        assertThat(accesses(cut, ALLOW_TRUNCATED)).containsExactly(read(1), read(2));
        assertThat(complaint(new byte[9], CACHE2K)).startsWith("record 3 at byte offset 8: the trace is truncated");
    }

    @Test
    void bareKeysNeedTheirFormatNamed() {
        byte[] keys = ByteBuffer.allocate(48).putInt(1).putInt(0xF0000001).array();

        assertThat(complaint(keys)).contains("--format cache2k", "--format oracle-general");
        assertThat(accesses(keys, CACHE2K)).hasSize(12).startsWith(read(1), read(0xF0000001L), read(0));
    }

    @Test
    void textAndBinaryAreNotTakenForEachOther() {
        assertThat(complaint(utf8("123\n456\n"), CACHE2K)).isEqualTo("holds text, but the format cache2k is binary");
        assertThat(complaint(oracleGeneral(0, 1), DEFAULT.withFormat("csv")))
                .isEqualTo("holds binary data, but the format csv is text");
    }

    @Test
    void anEmptyFileIsRefusedInEveryFormat() {
        for (String format : TraceFormat.names()) {
            assertThat(complaint(new byte[0], DEFAULT.withFormat(format))).startsWith("the trace is empty");
        }
    }
}
