package io.pagelab.replay.trace;

import static io.pagelab.replay.Accesses.read;
import static io.pagelab.replay.Accesses.write;
import static io.pagelab.replay.trace.TraceBytes.utf8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.replay.trace.TraceOptions.Blocks;
import io.pagelab.replay.workload.WorkloadOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the records of lackey, arc, msr and pagelab mean. */
class FormatsTest extends TraceFolder {
    private static final String ARC = "100 3 0 0\n7 1 0 1\n";
    private static final String MSR = """
            128166372003061629,hm,1,Read,7680,1024,1331
            128166372016382155,hm,1,Write,4096,4096,1131
            """;
    private static final String FIRST_LINE = "# pagelab trace 1 page-size=4096 later=yes\n";
    private static final String RECORDING = FIRST_LINE + "w 0 17 0\nr 1 17 250\nr 0 17 900\n# end 3\n";

    private static WorkloadOptions blocks(Blocks which) {
        return DEFAULT.withTrace(new TraceOptions(null, null, null, which, false));
    }

    @Test
    void lackeyHasOneAccessARecordAndPassesOverValgrindsRemarks() {
        String text = "==7== Lackey\n==7== \nI  00001fff,3\n L 2000,8\nSB 0400\n--7-- warning\n S 3000,8\n M 4000,4\n";

        assertThat(accesses(utf8(text))).containsExactly(read(1), read(2), write(3), write(4));
        assertThat(accesses(utf8(" L 2000,8\n"))).containsExactly(read(2));
        assertThat(complaint(utf8(text + "hello\n"))).contains("line 9", "--log-file");
    }

    @Test
    void anArcRecordIsARunOfBlocks() {
        assertThat(accesses(utf8(ARC))).containsExactly(read(100), read(101), read(102), read(7));
        assertThat(accesses(utf8(ARC), blocks(Blocks.FIRST))).containsExactly(read(100), read(7));
    }

    @Test
    void fourNumbersAloneDoNotMakeAnArcTrace() {
        byte[] text = utf8("100 2 5 0\n7 1 5 1\n");

        assertThat(complaint(text)).contains("--column", "--format", "arc");
        assertThat(accesses(text, DEFAULT.withFormat("arc"))).hasSize(3);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    1 1048577 0 2              | the request covers more pages than the limit of 1048576
                    18446744073709551615 2 0 2 | the end of the request does not fit in 64 bits
                    1 -1 0 2                   | the number of blocks is not an unsigned decimal integer
                    1 1                        | the third field is missing
                    """)
    void aBadArcRecordIsShown(String record, String cause) {
        assertThat(complaint(utf8(ARC + record))).isEqualTo("line 3: \"" + record + "\": " + cause);
    }

    @Test
    void anMsrRequestAccessesThePageOfItsFirstByteUnlessAllAreWanted() {
        String header = "Timestamp,Hostname,DiskNumber,Type,Offset,Size,ResponseTime\n";

        assertThat(accesses(utf8(MSR))).containsExactly(read(1), write(1));
        assertThat(accesses(utf8((header + MSR).replace(',', ';')))).containsExactly(read(1), write(1));
        assertThat(accesses(utf8(MSR), blocks(Blocks.ALL))).containsExactly(read(1), read(2), write(1));
        assertThat(accesses(utf8(MSR), DEFAULT.withPageSize(512))).containsExactly(read(15), write(8));
    }

    @Test
    void msrKeepsHostsAndDisksApart() {
        String text = MSR + MSR.replace("hm,1", "hm,0") + MSR.replace("hm", "web") + MSR;

        assertThat(pattern(utf8(text), DEFAULT)).isEqualTo("a A b B c C a A");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    1,hm,1,Trim,0,512,1        | the type "Trim" is not Read or Write
                    1,hm,1,Read,-512,512,1     | the offset "-512" is not a whole number
                    1,hm,1,Read,3.8E+11,512,1  | the offset "3.8E+11" was rounded by a spreadsheet
                    1,hm,1,Read,51             | the row has 5 fields, and should have 7
                    """)
    void aBadMsrRecordIsShown(String record, String cause) {
        assertThat(complaint(utf8(MSR + record))).startsWith("line 3: ").contains(cause);
    }

    @Test
    void aRecordingsKeyIsTheRegionAndThePage() {
        String large = "r 0 1099511627776 0\nr 1 0 0\nr 8388608 0 0\nr 16777216 0 0\nr 0 0 0\nr 0 1099511627776 0\n";

        assertThat(pattern(utf8(RECORDING), DEFAULT)).isEqualTo("A b a");
        assertThat(pattern(utf8("\uFEFF" + RECORDING.replace("\n", "\r\n")), DEFAULT))
                .isEqualTo("A b a");
        assertThat(pattern(utf8(FIRST_LINE + large + "# end 6"), DEFAULT)).isEqualTo("a b c d e a");
    }

    @Test
    void aRecordingCutAnywhereIsRefusedOrGivesItsWholeRecords() {
        for (int length = RECORDING.indexOf("r 1"); length < RECORDING.length() - 1; length++) {
            String cut = RECORDING.substring(0, length);
            long wholeRecords =
                    cut.chars().filter(character -> character == '\n').count() - 1;

            assertThat(complaint(utf8(cut))).contains("the recording is truncated", "--allow-truncated");
            assertThat(accesses(utf8(cut), ALLOW_TRUNCATED)).hasSize((int) wholeRecords);
        }
    }

    @Test
    void aRecordingThatIsNewerOrWasEditedIsRefused() {
        assertThat(complaint(utf8(RECORDING.replace("trace 1", "trace 2")))).contains("version 2", "a newer pagelab");
        assertThat(complaint(utf8(RECORDING.replace("end 3", "end 4")))).contains("counts 4 accesses, and it holds 3");
        assertThat(complaint(utf8(RECORDING + RECORDING))).startsWith("line 7: ");
        assertThat(complaint(utf8(FIRST_LINE + "# end 0\n"))).startsWith("the trace is empty");
        assertThat(complaint(utf8("r 0 0 0\n"), DEFAULT.withFormat("pagelab"))).contains("starts with");
    }
}
