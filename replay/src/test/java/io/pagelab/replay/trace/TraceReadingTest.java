package io.pagelab.replay.trace;

import static io.pagelab.replay.Accesses.read;
import static io.pagelab.replay.Accesses.write;
import static io.pagelab.replay.trace.TraceBytes.gzip;
import static io.pagelab.replay.trace.TraceBytes.join;
import static io.pagelab.replay.trace.TraceBytes.utf8;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_32BE;
import static java.nio.charset.StandardCharsets.UTF_32LE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import io.pagelab.replay.Accesses.Access;
import io.pagelab.replay.workload.WorkloadOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class TraceReadingTest extends TraceFolder {
    private static final String MARK = "\uFEFF";

    static Stream<Named<Function<String, byte[]>>> waysToSave() {
        return Stream.of(
                named("clean", TraceBytes::utf8),
                named("UTF-8 with a mark", text -> utf8(MARK + text)),
                named("UTF-16LE with a mark", text -> (MARK + text).getBytes(UTF_16LE)),
                named("UTF-16BE with a mark", text -> (MARK + text).getBytes(UTF_16BE)),
                named("UTF-16LE", text -> text.getBytes(UTF_16LE)),
                named("UTF-16BE", text -> text.getBytes(UTF_16BE)),
                named("UTF-32LE with a mark", text -> (MARK + text).getBytes(UTF_32LE)),
                named("UTF-32BE", text -> text.getBytes(UTF_32BE)),
                named("CRLF", text -> utf8(text.replace("\n", "\r\n"))),
                named("CR", text -> utf8(text.replace("\n", "\r"))),
                named("blank lines", text -> utf8("\n \n" + text.replace("\n", "\n\t\n\n"))),
                named("comments", text -> utf8("# title\n" + text.replace("\n", "# one\n  # two\n"))),
                named("a Latin-1 comment", text -> ("# caf\u00e9\n" + text).getBytes(ISO_8859_1)),
                named("stray blanks", text -> utf8(text.replace(" ", " \t").replace("\n", " \u00a0\n\t "))),
                named("a title and a header", text -> utf8("Trace of 1 May, raw\n\npage\n" + text)),
                named("tabs", text -> utf8(text.replace(' ', '\t'))),
                named(
                        "a spreadsheet's cells",
                        text -> utf8("sep=;\n" + text.replace(' ', ';').replace("\n", ";\n;;\n"))),
                named("quotes", text -> utf8(text.replace(' ', ',').replaceAll("[-\\w]+", "\"$0\""))),
                named("no final newline", text -> utf8(text.strip())),
                named("upper case", text -> utf8(text.toUpperCase(Locale.ROOT))),
                named("a mark on each line", text -> utf8(text.replace("\n", "\n" + MARK))),
                named("gzip", text -> gzip(utf8(text))),
                named("gzip twice", text -> gzip(gzip(utf8(text)))),
                named("gzip of UTF-16", text -> gzip((MARK + text).getBytes(UTF_16LE))),
                named(
                        "gzip members that split a line",
                        text -> join(gzip(utf8(text.substring(0, 4))), gzip(utf8("")), gzip(utf8(text.substring(4))))));
    }

    @ParameterizedTest
    @MethodSource("waysToSave")
    void linesReadTheSameHoweverSaved(Function<String, byte[]> save) {
        String text = "070701\n*\n0\n0xfe\n18446744073709551615\n-9223372036854775808\n";

        assertThat(accesses(save.apply(text)))
                .containsExactly(read(70701), read(0), read(254), read(-1), read(Long.MIN_VALUE));
    }

    @ParameterizedTest
    @MethodSource("waysToSave")
    void addressesReadTheSameHoweverSaved(Function<String, byte[]> save) {
        String text = "s 0x1fffff50 1\nl 0xfff 6\nl 1abc 0\ns 0x0ffffffffffffffff 2\n";

        assertThat(accesses(save.apply(text))).containsExactly(write(0x1ffff), read(0), read(1), write(-1L >>> 12));
    }

    @Test
    void thePageSizeDividesAddressesButNotPageNumbers() {
        WorkloadOptions small = WorkloadOptions.DEFAULT.withPageSize(256);

        assertThat(accesses(utf8("l 0x1234 1"), small)).containsExactly(read(0x12));
        assertThat(accesses(utf8("4660"), small)).containsExactly(read(4660));
    }

    @Test
    void aTraceOfOneByteReads() {
        assertThat(accesses(utf8("7"))).containsExactly(read(7));
    }

    @Test
    void aLineAtTheLimitReads() {
        String line = " ".repeat(LineReader.LONGEST_LINE - 1) + "7\r\n";

        assertThat(accesses(utf8(line.repeat(5)))).hasSize(5).containsOnly(read(7));
    }

    @Test
    void keysOfEveryWidthSurviveTheBufferBoundaries() {
        Random random = new Random(1);
        List<String> endings = List.of("\n", "\r\n", "\r");
        List<Access> expected = new ArrayList<>();
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < 100_000; i++) {
            long key = random.nextLong() >>> random.nextInt(Long.SIZE);
            expected.add(read(key));
            text.append(random.nextBoolean() ? Long.toUnsignedString(key) : "0x" + Long.toHexString(key));
            text.append(endings.get(random.nextInt(endings.size())));
        }

        assertThat(accesses(utf8(text.toString()))).isEqualTo(expected);
        assertThat(accesses(gzip(text.toString().getBytes(UTF_16LE)))).isEqualTo(expected);
    }
}
