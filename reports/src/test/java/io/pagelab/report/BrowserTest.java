package io.pagelab.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.report.result.Part;
import io.pagelab.report.verdict.Comparison;
import io.pagelab.report.verdict.Interval;
import io.pagelab.report.verdict.JudgedRow;
import io.pagelab.report.verdict.RowKey;
import io.pagelab.report.verdict.Verdict;
import io.pagelab.report.verdict.format.VerdictView;
import io.pagelab.report.view.Block;
import io.pagelab.report.view.Cell;
import io.pagelab.report.view.Finding;
import io.pagelab.report.view.HeatMap;
import io.pagelab.report.view.Intervals;
import io.pagelab.report.view.Link;
import io.pagelab.report.view.Plot;
import io.pagelab.report.view.Table;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;

class BrowserTest extends PagesInABrowser {
    @Test
    void everyChartIsDrawnAndNothingIsFetched() throws IOException {
        open(Samples.naming("peer"), 1280);

        assertThat(all("figure:has(.chart)")).hasSize(5).allSatisfy(figure -> {
            assertThat(figure.findElements(By.cssSelector(".chart path[stroke-width='2']")))
                    .as("lines")
                    .hasSize(2);
            assertThat(figure.findElements(By.cssSelector(".legend li"))).hasSize(2);
            assertThat(figure.findElements(By.cssSelector("tbody tr"))).hasSize(2);
            assertThat(figure.findElement(By.className("unit")).getText()).isNotBlank();
        });
        assertThat(all(".chart path[stroke-linecap='square']")).as("whiskers").hasSize(8);
        assertThat(requests())
                .filteredOn(address -> !address.startsWith("data:"))
                .containsExactly(browser.getCurrentUrl());
        assertSilentConsole();
    }

    @Test
    void hostileNamesStayTextInTooltipsToo() throws IOException {
        open(Samples.naming(HOSTILE), 1280);

        for (WebElement chart : all(".chart")) {
            browser.executeScript("arguments[0].scrollIntoView({block: 'center'})", chart);
            new Actions(browser).moveToElement(chart, 60, 0).perform();
            assertThat(chart.findElement(By.className("tooltip")).getDomProperty("textContent"))
                    .contains(HOSTILE);
        }
        for (String place : List.of("#findings", "#faults h3", ".legend", ".test summary", "#notes")) {
            assertThat(all(place).getFirst().getText()).as(place).contains(HOSTILE);
        }
        assertThat(all("img")).isEmpty();
        assertThat(all("script")).hasSize(1);
        assertThat(browser.getTitle()).startsWith("pagelab report");
        assertSilentConsole();
    }

    @Test
    void thePageFitsAPhoneWithEveryTableOpen() throws IOException {
        open(Samples.naming("long".repeat(40)), 700);

        resize(360);
        browser.executeAsyncScript("requestAnimationFrame(() => requestAnimationFrame(arguments[0]))");
        browser.executeScript("document.querySelectorAll('details').forEach(each => each.open = true)");

        assertThat((Long) browser.executeScript("return document.documentElement.scrollWidth"))
                .isLessThanOrEqualTo(360);
        assertThat(all(".chart svg"))
                .as("redrawn, not shrunk")
                .allSatisfy(svg -> assertThat(Double.parseDouble(svg.getDomAttribute("width")))
                        .isBetween(280.0, 360.0));
    }

    @Test
    void aPageOfOnePartHasNoEmptySections() throws IOException {
        open(Samples.report(Map.of(Part.BENCHMARKS, Samples.jmh(Samples.score("raw", 1, 100, 0)))), 1280);

        assertThat(all("h2")).extracting(WebElement::getText).containsExactly("Throughput", "Machine");
        assertThat(all(".chart svg")).hasSize(1);
        assertSilentConsole();
    }

    private static Plot plot(String name, List<String> labels, int points, Plot.Style... styles) {
        List<Plot.Series> series = Arrays.stream(styles)
                .map(style -> new Plot.Series(
                        name,
                        style,
                        IntStream.range(0, points)
                                .mapToObj(x -> new Plot.Point(x, x == 1 ? Double.NaN : x * (style.ordinal() + 1)))
                                .toList()))
                .toList();
        return new Plot(
                name,
                name,
                new Plot.Axis(name, false, labels),
                new Plot.Axis(name, labels.isEmpty(), List.of()),
                series,
                List.of(new Plot.Mark(2, name)));
    }

    private static Intervals intervals(String name, int entries) {
        return new Intervals(
                name,
                name,
                name,
                IntStream.range(0, entries)
                        .mapToObj(row -> new Intervals.Entry(
                                name,
                                row,
                                Double.NEGATIVE_INFINITY,
                                row == 0 ? 1e300 : row + 1,
                                5,
                                Finding.Tone.BAD,
                                name))
                        .toList());
    }

    @Test
    void everyBlockOfADocumentKeepsHostileTextAsText() throws IOException {
        open(
                1280,
                HOSTILE,
                plot(HOSTILE, List.of(HOSTILE, HOSTILE, HOSTILE), 3, Plot.Style.values()),
                intervals(HOSTILE, 3),
                new Table(List.of(HOSTILE), 1, List.of(List.of(HOSTILE))),
                new Link(HOSTILE, "javascript:a b#.html"));

        assertThat(all(".chart")).hasSize(2).allSatisfy(chart -> {
            browser.executeScript("arguments[0].scrollIntoView({block: 'center'})", chart);
            new Actions(browser).moveToElement(chart, 200, 0).perform();
            assertThat(chart.findElement(By.className("tooltip")).getDomProperty("textContent"))
                    .contains(HOSTILE);
        });
        for (String place : List.of("h1", "h2", "#findings", "#notes", ".legend", ".all td", ".link a")) {
            assertThat(all(place).getFirst().getText()).as(place).contains(HOSTILE);
        }
        assertThat(all(".link a").getFirst().getDomProperty("href"))
                .isEqualTo(folder.toUri() + "javascript%3Aa%20b%23.html");
        assertThat(all("img")).isEmpty();
        assertThat(browser.getTitle()).isEqualTo(HOSTILE);
        assertSilentConsole();
    }

    @Test
    void aHeatMapShadesItsCellsAndKeepsHostileTextAsText() throws IOException {
        var axis = new HeatMap.Axis(HOSTILE, List.of(Cell.plain(HOSTILE)));
        var rows = new HeatMap.Axis(
                HOSTILE, Stream.of("bottom", HOSTILE, "top").map(Cell::plain).toList());
        List<HeatMap.Tile> cells = IntStream.range(0, 3)
                .mapToObj(row -> new HeatMap.Tile(0, row, 70 + row, HOSTILE, row == 2, row == 1 ? HOSTILE : ""))
                .toList();
        open(360, "map", new HeatMap(HOSTILE, HOSTILE, HOSTILE, axis, rows, cells, "too dear"));

        assertThat(all(".chart path[fill^=hsl]").stream().map(cell -> cell.getDomAttribute("fill")))
                .hasSize(3)
                .doesNotHaveDuplicates();
        WebElement chart = all(".chart").getFirst();
        assertThat(chart.getText()).contains("70", "71", "72");
        browser.executeScript("arguments[0].scrollIntoView({block: 'center'})", chart);
        new Actions(browser).moveToElement(chart, 100, -15).perform();
        assertThat(chart.findElement(By.className("tooltip")).getDomProperty("textContent"))
                .contains(HOSTILE);
        assertThat(all(".legend").getFirst().getText()).contains("too dear", HOSTILE);
        assertThat(all("tbody tr").getFirst().getDomProperty("textContent")).contains("top", "(too dear)");
        assertThat(all("img")).isEmpty();
        assertSilentConsole();
    }

    @Test
    void largeChartsFitAPhoneAndEndlessBoundsStayInside() throws IOException {
        String name = "long".repeat(40);
        open(360, name, plot(name, List.of(), 3000, Plot.Style.LINE, Plot.Style.STEPS), intervals(name, 200));

        assertThat(all("[data-kind=plot] .chart path[stroke-width='2']"))
                .as("lines")
                .hasSize(2);
        assertThat(all("[data-kind=plot] tbody tr")).hasSize(3000);
        assertThat((Long) browser.executeScript("return document.documentElement.scrollWidth"))
                .isLessThanOrEqualTo(360);
        assertThat(browser.executeScript("""
                const inside = box => box.left >= 0 && box.right <= 360;
                return [...document.querySelectorAll("[data-kind=intervals] .chart path[stroke-width='2']")]
                  .filter(line => inside(line.getBoundingClientRect())).length"""))
                .as("a limit, a bar and two ends for each entry")
                .isEqualTo(800L);
        assertThat(all("[data-kind=intervals] .legend").getFirst().getText()).contains("goes on beyond the chart");
        assertSilentConsole();
    }

    @Test
    void chartsFarDownALongPageAreDrawnWhenReached() throws IOException {
        open(
                360,
                "many",
                Collections.nCopies(16, plot("line", List.of(), 5, Plot.Style.LINE))
                        .toArray(Block[]::new));
        WebElement last = all(".chart").getLast();
        assertThat(last.getDomProperty("childElementCount")).isEqualTo("0");

        browser.executeAsyncScript(
                "new MutationObserver(() => arguments[1]()).observe(arguments[0], {childList: true}); arguments[0].scrollIntoView()",
                last);

        assertThat(last.findElements(By.cssSelector("path[stroke-width='2']"))).hasSize(1);
    }

    @Test
    void chartsWithoutDataAreDrawnEmpty() throws IOException {
        open(1280, "none", plot("none", List.of(), 0, Plot.Style.values()), intervals("none", 0));

        assertThat(all(".chart svg")).hasSize(2);
        assertSilentConsole();
    }

    @Test
    void aVerdictAnswersFirstAndKeepsNamesAsText() throws IOException {
        RowKey key = new RowKey(HOSTILE, "avgt", 1, new TreeMap<>(Map.of("input", HOSTILE)));
        JudgedRow row = new JudgedRow(
                key,
                Verdict.REGRESSED,
                new Interval(0.2, 0.1, 0.3),
                0.05,
                "ns/op",
                new JudgedRow.Side(10, 5),
                new JudgedRow.Side(12, 5),
                null,
                HOSTILE);
        open(VerdictView.document(Comparison.of(HOSTILE, HOSTILE, List.of(row), List.of(HOSTILE), "")), 1280);

        assertThat(browser.findElement(By.tagName("h1")).getText()).isEqualTo("Performance regressed");
        assertThat(browser.findElements(By.cssSelector("td, th")))
                .map(WebElement::getText)
                .contains(key.label(), "+10.0% to +30.0%");
        assertThat(browser.findElements(By.cssSelector("svg, canvas"))).isNotEmpty();
        assertThat(browser.findElements(By.tagName("img"))).isEmpty();
        assertSilentConsole();
    }

    @Test
    void aTickAtTheEdgeKeepsItsMinus() throws IOException {
        var entry = new Intervals.Entry("row", 110, -91, 4800, -5, Finding.Tone.NEUTRAL, "wide");
        open(1280, "edge", new Intervals("edge", "", "%", List.of(entry)));

        int edge = all(".chart").getFirst().getRect().getX();
        assertThat(all(".chart text"))
                .filteredOn(text -> text.getText().equals("-100"))
                .isNotEmpty()
                .allMatch(text -> text.getRect().getX() >= edge);
    }
}
