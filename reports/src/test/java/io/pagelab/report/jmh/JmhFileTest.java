package io.pagelab.report.jmh;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.pagelab.report.result.ResultFileException;
import io.pagelab.report.result.TextFile;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class JmhFileTest {
    private static final String TEXT = """
            Benchmark                         (input)  (size)    Mode  Cnt     Score    Error   Units
            Parser.read                        a, b c     100   thrpt    5  1234.500 ± 10.250  ops/ms
            Parser.read:·gc.alloc.rate         a, b c     100   thrpt    5    ≈ 10⁻⁴           MB/sec
            Parser.read:·gc.alloc.rate.norm    a, b c     100   thrpt    5    24.000 ±  0.001    B/op
            Parser.read:·stack                 a, b c     100   thrpt            NaN              ---
            Parser.group                       sample     N/A  sample  900    10.125 ±  0.500   us/op
            Parser.group:reader                sample     N/A  sample  450     7.000 ±  0.500   us/op
            Parser.group:reader·p0.99          sample     N/A  sample         11.000            us/op
            Parser.once                           N/A     100      ss          2.000            ms/op
            """;
    private static final String CSV = """
            "Benchmark","Mode","Threads","Samples","Score","Score Error (99.9%)","Unit","Param: input","Param: size"
            "x.Parser.read","thrpt",1,5,1234.500000,10.250000,"ops/ms","a, b c",100
            "x.Parser.read:·gc.alloc.rate.norm","thrpt",1,5,24.000000,0.000100,"B/op","a, b c",100
            "x.Parser.group","sample",2,900,10.125000,0.500000,"us/op",sample,
            "x.Parser.group:reader·p0.99","sample",2,1,11.000000,NaN,"us/op",sample,
            "x.Parser.once","ss",1,1,2.000000,NaN,"ms/op",,100
            """;
    private static final String JSON = """
            [{"benchmark": "x.Parser.read", "mode": "thrpt", "threads": 1, "params": {"size": "100", "input": "a, b c"},
              "primaryMetric": {"score": 1234.5, "scoreError": 10.25, "scoreUnit": "ops/ms", "rawData": []},
              "secondaryMetrics": {"·gc.alloc.rate.norm": {"score": 24.0, "scoreError": "NaN", "rawData": [[24.0]]}}},
             {"benchmark": "x.Parser.group", "mode": "sample", "threads": 2, "params": {"input": "sample"},
              "primaryMetric": {"score": 10.125, "scoreError": 0.5, "scoreUnit": "us/op",
                "rawDataHistogram": [[[[8.0, 3], [16.0, 1]]], [[[10.25, 4]]]]}},
             {"benchmark": "x.Parser.once", "mode": "ss", "threads": 1, "params": {"size": "100"},
              "primaryMetric": {"score": 2.0, "scoreError": "NaN", "scoreUnit": "ms/op"}}]
            """;
    private static final String RUN = """
            # JMH version: 1.37
            # VM version: JDK 25, OpenJDK 64-Bit Server VM, 25+36
            # VM options: <none>
            # Benchmark: x.Parser.read
            Iteration   1: 1234.500 ops/ms
            # Run complete. Total time: 00:00:09

            """;
    private static final String LOG = RUN + TEXT + "\nBenchmark result is saved to out.json\nBUILD SUCCESSFUL";

    @TempDir
    Path folder;

    private List<JmhRow> read(byte[] content) throws IOException {
        return JmhFile.read(Files.write(folder.resolve("results"), content));
    }

    private List<JmhRow> read(String content) throws IOException {
        return read(content.getBytes(UTF_8));
    }

    private static Arguments saved(String name, String text) {
        return argumentSet(name, (Object) text.getBytes(UTF_8));
    }

    private static Arguments saved(String name, String text, Charset charset) {
        return argumentSet(name, (Object) text.getBytes(charset));
    }

    static Stream<Arguments> savedForms() {
        String scsv = CSV.replaceAll(",(?! )", ";").replaceAll("(?<=\\d)\\.(?=\\d{6})", ",");
        Stream<Arguments> ofEveryFormat = Stream.of(TEXT, CSV, scsv, JSON, LOG)
                .flatMap(text -> Stream.of(
                        saved("clean", text),
                        saved("marked, with CRLF", "\uFEFF" + text.replace("\n", "\r\n")),
                        saved("without the last line break", text.strip()),
                        saved("UTF-16 with a mark", "\uFEFF" + text, UTF_16LE),
                        saved("UTF-16 without", text, UTF_16BE),
                        saved("Latin-1", text, ISO_8859_1),
                        saved("ASCII", text, US_ASCII),
                        saved("decoded wrongly", new String(text.getBytes(UTF_8), Charset.forName("windows-1252"))),
                        saved("through PowerShell", new String(text.getBytes(UTF_8), Charset.forName("IBM437")))));
        return Stream.concat(
                ofEveryFormat,
                Stream.of(
                        saved("text with decimal commas", TEXT.replaceAll("(?<=\\d)\\.(?=\\d{3})", ",")),
                        saved("CSV with decimal commas", CSV.replaceAll("(\\d+)\\.(\\d{6})", "\"$1,$2\"")),
                        saved("tabs, under a title", "Results\n\n" + scsv.replace(';', '\t') + "\t\t\n"),
                        saved("columns moved", scsv.replaceAll("(?m)^([^;]*);([^;]*);(.*)$", "$2;;$3;$1")),
                        saved("fenced", "```csv\n" + CSV + "```\n"),
                        saved("a bare NaN", JSON.replace("\"NaN\"", "NaN")),
                        saved("sbt", LOG.replaceAll("(?m)^", "\033[0m[\033[0minfo\033[0m] \033[0m")),
                        saved("Maven", LOG.replaceAll("(?m)^", "[INFO] ")),
                        saved("timestamps", LOG.replaceAll("(?m)^", "bench\tRun it\t2026-01-02T03:04:05.6789012Z ")),
                        saved("a comment", "/*\n" + TEXT.replaceAll("(?m)^", " * ") + " */\n"),
                        saved("a line in between", TEXT.replace("Parser.once", "WARNING: disk full\nParser.once")),
                        saved("the table twice", LOG + "\n" + TEXT),
                        saved("plain signs", TEXT.replace("± ", "+/-"))));
    }

    @ParameterizedTest
    @MethodSource("savedForms")
    void everyFormGivesTheSameRows(byte[] content) throws IOException {
        assertThat(read(content))
                .map(row -> row.key().shortName() + " " + row.key().mode() + " "
                        + row.key().params() + " " + row.score()
                        + " " + row.summary().error() + " " + row.unit().name() + " "
                        + row.bytesPerOp().stream().map(Math::round).distinct().toList())
                .containsExactly(
                        "Parser.read thrpt {input=a, b c, size=100} 1234.5 10.25 ops/ms [24]",
                        "Parser.group sample {input=sample} 10.125 0.5 us/op []",
                        "Parser.once ss {size=100} 2.0 0.0 ms/op []");
    }

    @Test
    void aHistogramGivesEachForksMean() throws IOException {
        assertThat(read(JSON).get(1).forks()).containsExactly(List.of(10.0), List.of(10.25));
    }

    @Test
    void aLogTellsTheSetup() throws IOException {
        assertThat(read(LOG).getFirst().setup())
                .containsEntry(JmhRow.Setup.JDK, "25")
                .containsEntry(JmhRow.Setup.JVM_FLAGS, "");
    }

    @Test
    void anEmptyParameterIsFoundByItsColumn() throws IOException {
        assertThat(read(TEXT.replace("a, b c", "      ")).getFirst().key().params())
                .isEqualTo(Map.of("input", "", "size", "100"));
    }

    @Test
    void theTablesOfEarlyVersionsAreRead() throws IOException {
        List<JmhRow> rows = read("""
                Benchmark      Mode   Samples        Score  Score error    Units
                o.a.Old.one    avgt        20       12.500        0.250    ns/op

                Benchmark      Mode Thr    Cnt  Sec         Mean   Mean error    Units
                o.a.Old.two   thrpt   4     20    1       99.500        0.250 ops/msec
                """);

        assertThat(rows).map(JmhRow::score).containsExactly(12.5, 99.5);
        assertThat(rows.getLast().key().threads()).isEqualTo(4);
    }

    static Stream<String> formats() {
        return Stream.of(TEXT.substring(0, TEXT.indexOf("Parser.once")), CSV, JSON);
    }

    /** A cut between two lines leaves no trace, and one in a CSV's last parameter need not. */
    @ParameterizedTest
    @MethodSource("formats")
    void aCutInTheMiddleOfALineIsRefused(String text) {
        for (int length = 1; length < text.stripTrailing().length(); length++) {
            String cut = text.substring(0, length);
            if (!cut.endsWith("\n") && text.charAt(length) != '\n' && !cut.matches("(?s).*(c\",|,,)[0-9]*")) {
                assertThatThrownBy(() -> JmhFile.read(new TextFile("cut", cut)), "%s", cut)
                        .isInstanceOf(ResultFileException.class);
            }
        }
    }

    static Stream<Arguments> badFiles() {
        return Stream.of(
                arguments("", "empty"),
                arguments("\uFEFF \n", "empty"),
                arguments("[\n]", "no score"),
                arguments(JSON.substring(0, 200), "cut short"),
                arguments(CSV.substring(0, 200), "line 3: the file is cut short"),
                arguments(TEXT.substring(0, 160), "line 2: the file is cut short"),
                arguments(CSV.substring(0, CSV.length() - 2), "line 6: the file seems cut short"),
                arguments(RUN, "before JMH's table"),
                arguments(LOG + "\n" + RUN, "before JMH's table"),
                arguments("[".repeat(100), "depth limit of 32"),
                arguments("{}", "JMH's list of results"),
                arguments("<html>", "no results in JMH's"),
                arguments(JSON.replace("1234.5", "-1"), "[0].primaryMetric.score"),
                arguments(JSON.replace("1234.5", "\"fast\""), "[0].primaryMetric.score"),
                arguments(CSV.replace("1234.500000", "fast"), "line 2: expected a number"),
                arguments(CSV.replace("1234.5", "1234,5"), "line 2: expected 9 cells"),
                arguments(TEXT.replace("1234.500", "1234.5.0"), "line 2: expected"),
                arguments(TEXT.replace("1234.500", "-234.500"), "line 2: expected"),
                arguments(TEXT.replace("ops/ms", " ms/op"), "line 2: expected a unit"));
    }

    @ParameterizedTest
    @MethodSource("badFiles")
    void aBadFileIsRefusedWithItsCause(String content, String cause) {
        assertThatThrownBy(() -> read(content))
                .isInstanceOf(ResultFileException.class)
                .hasMessageContainingAll("results: ", cause);
    }

    @Test
    void sizeHasALimit() throws IOException {
        Path huge = folder.resolve("huge");
        try (RandomAccessFile file = new RandomAccessFile(huge.toFile(), "rw")) {
            file.setLength(65 << 20);
        }

        assertThatThrownBy(() -> JmhFile.read(huge)).hasMessageContaining("limit of 64 MiB");
        assertThatThrownBy(() -> read(TEXT + "Parser.once  N/A  1  ss  2.000  ms/op\n".repeat(20_000)))
                .hasMessageContaining("limit of 20000");
    }
}
