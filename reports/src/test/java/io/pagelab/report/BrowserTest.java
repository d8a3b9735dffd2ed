package io.pagelab.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.pagelab.report.result.Part;
import io.pagelab.report.view.Report;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;

class BrowserTest {
    private static final String HOSTILE =
            "</script><img src=x onerror=\"document.title='hit'\"><!-- '\" &amp; {a|b} ${x} \\ é";

    private static ChromeDriver browser;

    @TempDir
    Path folder;

    @AfterAll
    static void quit() {
        if (browser != null) {
            browser.quit();
        }
    }

    private void open(Report report, int width) throws IOException {
        // Started here rather than before all tests, so that each test is counted as skipped without a browser.
        if (browser == null) {
            browser = Browser.start();
        }
        ReportFolder reports = ReportFolder.open(folder);
        reports.write(report);
        resize(width);
        browser.get("about:blank");
        requests();
        browser.get(reports.page().toUri().toString());
    }

    private static void resize(int width) {
        browser.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", 900, "deviceScaleFactor", 1, "mobile", false));
    }

    /** The addresses asked for since the last call. */
    private static List<String> requests() throws IOException {
        List<String> addresses = new ArrayList<>();
        for (LogEntry entry : browser.manage().logs().get("performance")) {
            JsonNode event = new ObjectMapper().readTree(entry.getMessage()).path("message");
            if (event.path("method").asText().equals("Network.requestWillBeSent")) {
                addresses.add(event.at("/params/request/url").asText());
            }
        }
        return addresses;
    }

    private static List<WebElement> all(String selector) {
        return browser.findElements(By.cssSelector(selector));
    }

    private static void assertSilentConsole() {
        assertThat(browser.manage().logs().get("browser").getAll()).isEmpty();
    }

    @Test
    void everyChartIsDrawnAndNothingIsFetched() throws IOException {
        open(Samples.naming("peer"), 1280);

        assertThat(all("figure")).hasSize(5).allSatisfy(figure -> {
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
}
