package io.pagelab.replay.trace;

import static io.pagelab.replay.trace.TraceBytes.gzip;
import static io.pagelab.replay.trace.TraceBytes.utf8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.workload.Workload;
import io.pagelab.replay.workload.WorkloadOptions;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BadTraceTest extends TraceFolder {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    1       | -9223372036854775809    | the page number does not fit in 64 bits
                    1       | 1.5                     | the page number is not a whole number, in decimal or after 0x in hexadecimal
                    1       | 1,024                   | unexpected text after the page number
                    1       | ff                      | the page number is not a whole number, in decimal or after 0x in hexadecimal
                    1       | 0xfg                    | the page number is not an unsigned hexadecimal integer
                    1       | 0x                      | the page number has no digits
                    1       | #REF!                   | this is a spreadsheet's error value
                    1       | 1 024                   | unexpected text after the page number
                    1       | * 5                     | unexpected text after the marker
                    1       | 18446744073709551616    | the page number does not fit in 64 bits
                    1       | 36893488147419103240    | the page number does not fit in 64 bits
                    1       | 0x10000000000000000     | the page number does not fit in 64 bits
                    l 0x1 1 | m 0x10 1                | the first field is not l (load) or s (store)
                    l 0x1 1 | 12                      | the first field is not l (load) or s (store)
                    l 0x1 1 | s                       | the address is missing
                    l 0x1 1 | s 0x 1                  | the address has no digits
                    l 0x1 1 | l 0x4g 8                | the address is not an unsigned hexadecimal integer
                    l 0x1 1 | l 0x10000000000000000 1 | the address does not fit in 64 bits
                    l 0x1 1 | l 0x1ff                 | the instruction count is missing
                    l 0x1 1 | l 0x1ff 1 2             | unexpected text after the instruction count
                    """)
    void aBadRecordIsShownWithItsLineAndCause(String good, String bad, String cause) {
        assertThat(complaint(utf8("# title\r\n" + good + "\r\n\r\n" + bad + "\r\n" + good)))
                .isEqualTo("line 4: \"" + bad + "\": " + cause);
    }

    @Test
    void linesAreCountedAcrossBufferBoundaries() {
        assertThat(complaint(utf8("1\r\n".repeat(300_000) + "x"))).startsWith("line 300001: \"x\"");
    }

    @Test
    void anUnknownLayoutListsTheFormats() {
        assertThat(complaint(utf8("some\nwords\n"))).contains("line 1: \"some\"", "--format from lines, address");
    }

    @ParameterizedTest
    @ValueSource(strings = {"12x", "ff", "0xfg", "1.5", "5 6x", "l 0xzz 1", "#N/A"})
    void aDamagedFirstRecordIsNotTakenForATitle(String first) {
        assertThat(complaint(utf8(first + "\n1\n2\n"))).startsWith("line 1: ");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1.2E+07", "1,2E+07", "4E+11", "\"4.29327e+07\""})
    void aNumberThatASpreadsheetRoundedIsNamed(String number) {
        assertThat(complaint(utf8("1\n2\n" + number))).contains("line 3: ", "rounded by a spreadsheet");
    }

    @Test
    void aStrayZeroByteIsShownWithItsLine() {
        assertThat(complaint(utf8("1\n".repeat(100) + "2\0\n"))).startsWith("line 101: \"2\\u0000\"");
    }

    @Test
    void aNamedFormatIsNotSecondGuessed() {
        assertThat(complaint(utf8("1\n"), WorkloadOptions.DEFAULT.withFormat("address")))
                .isEqualTo("line 1: \"1\": the first field is not l (load) or s (store)");
    }

    @Test
    void offendingTextIsShortAndCannotDriveATerminal() {
        assertThat(complaint(utf8("1\n\u001b[2J\t\u202e" + "x".repeat(500))))
                .startsWith("line 2: \"\\u001b[2J\\t\\u202e" + "x".repeat(54) + "...\": ");
    }

    @Test
    void aLineOverTheLimitIsRefused() {
        assertThat(complaint(utf8("1\n" + "0".repeat(LineReader.LONGEST_LINE + 1) + "\n")))
                .startsWith("line 2: ")
                .endsWith("the line is longer than the limit of 65536 bytes");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "\n\n", "\uFEFF", "# nothing\n", "*\n*\n"})
    void aTraceWithoutAccessesIsRefused(String text) {
        assertThat(complaint(utf8(text))).startsWith("the trace is empty");
        assertThat(complaint(gzip(utf8(text)))).startsWith("the trace is empty");
    }

    @Test
    void halfAUtf16CharacterIsRefused() {
        byte[] whole = "1\n23".getBytes(StandardCharsets.UTF_16LE);

        assertThat(complaint(Arrays.copyOf(whole, whole.length - 1))).startsWith("line 2: ");
    }

    @ParameterizedTest
    @CsvSource({
        "fd377a585a000004, the xz data is truncated",
        "28b52ffd0458,     the zstd data is truncated",
        "425a683931415926, is compressed with bzip2",
        "504b03041400,     is a zip archive",
        "0000000100000002, holds binary data",
        "7f454c4602010100, holds binary data",
        "3100000000000000, holds binary data"
    })
    void otherContentIsNamed(String start, String cause) {
        assertThat(complaint(HexFormat.of().parseHex(start))).startsWith(cause);
    }

    @Test
    void aTarInsideGzipIsNamed() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (TarArchiveOutputStream tar = new TarArchiveOutputStream(bytes)) {
            tar.putArchiveEntry(new TarArchiveEntry("1"));
            tar.closeArchiveEntry();
        }

        assertThat(complaint(gzip(bytes.toByteArray()))).startsWith("is a tar archive");
    }

    @Test
    void aMissingFileAndADirectoryAreRefusedBeforeAnyReading() {
        Path missing = folder.resolve("missing");

        assertThatThrownBy(() -> Workload.of(missing.toString()))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith(missing + ": no such file");
        assertThatThrownBy(() -> Workload.of(folder.toString()))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith(folder + ": is a directory");
    }

    @Test
    void anUnreadableFileIsRefusedBeforeAnyReading() throws IOException {
        Path file = Files.writeString(folder.resolve("private"), "1");
        assumeFalse(!file.toFile().setReadable(false) || Files.isReadable(file), "this user can read any file");

        assertThatThrownBy(() -> Workload.of(file.toString()))
                .isInstanceOf(BadInputException.class)
                .hasMessage(file + ": permission denied");
    }
}
