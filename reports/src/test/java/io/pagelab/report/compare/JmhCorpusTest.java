package io.pagelab.report.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.pagelab.report.result.TextFile;
import io.pagelab.report.verdict.Comparison;
import io.pagelab.report.verdict.Verdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Result files of other projects, which SOURCES.tsv lists with their numbers of rows. */
class JmhCorpusTest {
    /** The mode, the counts after it, and the score. */
    private static final Pattern SCORE =
            Pattern.compile("\\b(thrpt|avgt|sample|ss)(\"[,;]\\d+[,;]\\d+[,;]\"?| +\\d+ +)(\\d+)([.,])(\\d+)");

    @TestFactory
    Stream<DynamicTest> eachFileEqualsItselfAndFailsWhenTwiceAsSlow() throws IOException {
        String corpus = System.getProperty("pagelab.corpus", "");
        assumeFalse(corpus.isEmpty(), "Needs -Dpagelab.corpus");
        List<String> sources = Files.readAllLines(Path.of(corpus, "jmh", "SOURCES.tsv"));
        int rows = List.of(sources.getFirst().split("\t")).indexOf("rows");
        return sources.stream()
                .skip(1)
                .map(line -> line.split("\t"))
                .map(source -> DynamicTest.dynamicTest(
                        source[0], () -> check(Path.of(corpus, "jmh", source[0]), Integer.parseInt(source[rows]))));
    }

    private static void check(Path file, int rows) throws IOException {
        String text = TextFile.read(file).text();

        Comparison same = Bench.compare(text, text);
        Comparison slowed = Bench.compare(text, text.startsWith("[") ? slowedJson(text) : slowedTable(text));

        assertThat(KnownMistakesTest.verdicts(same)).hasSize(rows).isSubsetOf(Verdict.UNCHANGED, Verdict.INCONCLUSIVE);
        assertThat(slowed.verdict()).isEqualTo(Verdict.REGRESSED);
        assertThat(slowed.rows()).hasSize(rows).allSatisfy(row -> {
            assertThat(row.interval().slowdown()).isCloseTo(1, within(0.01));
            assertThat(row.verdict()).isIn(Verdict.REGRESSED, Verdict.INCONCLUSIVE);
        });
        System.out.printf(
                "%s: %d of %d regressed%n",
                file.getFileName(), slowed.rowsThatAre(Verdict.REGRESSED).size(), rows);
    }

    private static double factorFor(String mode) {
        return mode.equals("thrpt") ? 0.5 : 2;
    }

    private static String slowedTable(String text) {
        return SCORE.matcher(text).replaceAll(match -> {
            double score = Double.parseDouble(match.group(3) + "." + match.group(5)) * factorFor(match.group(1));
            return "$1$2" + String.format(Locale.ROOT, "%f", score).replace(".", match.group(4));
        });
    }

    private static String slowedJson(String text) throws IOException {
        JsonNode rows = new ObjectMapper().readTree(text);
        for (JsonNode row : rows) {
            ObjectNode metric = (ObjectNode) row.get("primaryMetric");
            double factor = factorFor(row.get("mode").asText());
            for (String name : List.of("score", "scoreError", "rawData", "rawDataHistogram")) {
                if (metric.has(name)) {
                    metric.set(name, scaled(metric.get(name), factor));
                }
            }
        }
        return rows.toString();
    }

    /** Scales a histogram's counts too, which leaves its weights as they were. */
    private static JsonNode scaled(JsonNode node, double factor) {
        if (node instanceof ArrayNode array) {
            for (int i = 0; i < array.size(); i++) {
                array.set(i, scaled(array.get(i), factor));
            }
        }
        return node.isNumber() ? DoubleNode.valueOf(node.doubleValue() * factor) : node;
    }
}
