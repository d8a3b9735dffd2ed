package io.pagelab.report.verdict.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.report.text.PlainText;
import io.pagelab.report.verdict.Allocation;
import io.pagelab.report.verdict.Comparison;
import io.pagelab.report.verdict.Interval;
import io.pagelab.report.verdict.JudgedRow;
import io.pagelab.report.verdict.RowKey;
import io.pagelab.report.verdict.Verdict;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Element;

class VerdictFilesTest {
    private static final String VISIBLE = "=1+1 <img src=x> ]]> *a* _b_ `c` | \\ [d](http://e) @f #1 \"g\", 'h' &lt; é";
    private static final String HOSTILE = VISIBLE + "\n\033[2J\u202E";

    private static JudgedRow row(String name, Verdict verdict) {
        return new JudgedRow(
                new RowKey(name, "avgt", 1, new TreeMap<>(Map.of(name, name))),
                verdict,
                new Interval(0.2, 0.1, Double.POSITIVE_INFINITY),
                0.05,
                name,
                new JudgedRow.Side(10, 5),
                new JudgedRow.Side(12, 5),
                new Allocation(Verdict.UNCHANGED, 8, 8, Double.POSITIVE_INFINITY, 0),
                name);
    }

    private static Comparison naming(String name) {
        return Comparison.of(
                name,
                name,
                List.of(row(name, Verdict.REGRESSED), row("B.b", Verdict.INCONCLUSIVE), row("C.c", Verdict.UNCHANGED)),
                List.of(name),
                name);
    }

    private static String file(Comparison comparison, String name) {
        return new String(VerdictFiles.of(comparison, false).get(name), UTF_8);
    }

    @Test
    void jsonReadsBackWhole(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("v"), file(naming(HOSTILE), "verdict.json"));

        assertThat(VerdictJson.read(file)).isEqualTo(naming(HOSTILE));
    }

    @Test
    void theTerminalGetsNoControls() {
        assertThat(PlainText.render(VerdictView.document(naming(HOSTILE))))
                .contains(VISIBLE + "\\u000A\\u001B[2J\\u202E")
                .doesNotContain("\033", "\u202E");
    }

    @Test
    void markdownHasNoMarkupButItsOwn() {
        String markup = "[^\\\\`*_\\[\\]<>|@\\n\\e]";
        String hostile = file(naming(HOSTILE), "verdict.md");

        assertThat(hostile.replaceAll(markup, ""))
                .isEqualTo(file(naming("plain"), "verdict.md").replaceAll(markup, ""));
        assertThat(hostile)
                .contains("=1+1 &#60;img src=x&#62;", "&#64;&#8203;f")
                .doesNotContain("http://");
    }

    @Test
    void markdownFitsACommentAndKeepsTheRegression() {
        List<JudgedRow> rows = IntStream.range(0, 3000)
                .mapToObj(i -> row(HOSTILE + i, i < 2999 ? Verdict.values()[2 + i % 2] : Verdict.REGRESSED))
                .toList();
        List<String> warnings = rows.stream().map(row -> row.note().repeat(9)).toList();

        String markdown = file(Comparison.of("a", "b", rows, warnings, "m"), "verdict.md");

        assertThat(markdown.getBytes(UTF_8)).hasSizeLessThan(65_536);
        assertThat(markdown).contains("| regressed |", "no room for");
    }

    @Test
    void junitFailsWhereTheExitCodeDoes() throws Exception {
        for (boolean strict : new boolean[] {false, true}) {
            byte[] xml =
                    VerdictFiles.of(naming(HOSTILE + "\uFFFF\uD800"), strict).get("junit.xml");
            Element root = DocumentBuilderFactory.newInstance()
                    .newDocumentBuilder()
                    .parse(new ByteArrayInputStream(xml))
                    .getDocumentElement();

            assertThat(root.getElementsByTagName("failure").getLength()).isEqualTo(strict ? 2 : 1);
            assertThat(root.getElementsByTagName("skipped").getLength()).isEqualTo(strict ? 0 : 1);
            assertThat(((Element) root.getElementsByTagName("testcase").item(0)).getAttribute("name"))
                    .startsWith(VISIBLE);
        }
    }

    @Test
    void aSpreadsheetGetsNoFormula() throws IOException {
        List<CSVRecord> lines = CSVParser.parse(file(naming(HOSTILE), "verdict.csv"), CSVFormat.RFC4180)
                .getRecords();

        assertThat(lines).hasSize(4);
        assertThat(lines.get(1).get(0)).startsWith("'" + VISIBLE);
        assertThat(lines.get(1)).noneMatch(cell -> cell.startsWith("="));
    }
}
