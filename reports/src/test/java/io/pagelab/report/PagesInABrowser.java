package io.pagelab.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.pagelab.report.view.Block;
import io.pagelab.report.view.Document;
import io.pagelab.report.view.Finding;
import io.pagelab.report.view.Report;
import io.pagelab.report.view.Section;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.logging.LogEntry;

/** Writes pages and shows them, in one Chromium for each class of tests. */
abstract class PagesInABrowser {
    static final String HOSTILE = "</script><img src=x onerror=\"document.title='hit'\"><!-- '\" &amp; {a|b} ${x} \\ é";

    static ChromeDriver browser;

    @TempDir
    Path folder;

    @AfterAll
    static void quit() {
        if (browser != null) {
            browser.quit();
            browser = null;
        }
    }

    void open(Report report, int width) throws IOException {
        ReportFolder.open(folder).write(report);
        show(width);
    }

    void open(Document document, int width) throws IOException {
        ReportFolder.open(folder).write(document, Map.of());
        show(width);
    }

    void open(int width, String name, Block... blocks) throws IOException {
        Finding finding = new Finding(name, Finding.Tone.BAD, name);
        Section section = new Section(name, name, List.of(blocks));
        open(new Document(name, List.of(finding), List.of(name), List.of(section)), width);
    }

    private void show(int width) throws IOException {
        // Started here rather than before all tests, so that each test is counted as skipped without a browser.
        if (browser == null) {
            browser = Browser.start();
        }
        resize(width);
        emulate("screen", "light");
        allowScripts(true);
        browser.get("about:blank");
        requests();
        browser.manage().logs().get("browser");
        browser.get(folder.resolve("index.html").toUri().toString());
    }

    static void resize(int width) {
        browser.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", 900, "deviceScaleFactor", 1, "mobile", false));
    }

    static void emulate(String medium, String scheme) {
        browser.executeCdpCommand(
                "Emulation.setEmulatedMedia",
                Map.of("media", medium, "features", List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
    }

    static void allowScripts(boolean allowed) {
        browser.executeCdpCommand("Emulation.setScriptExecutionDisabled", Map.of("value", !allowed));
    }

    /** The addresses asked for since the last call. */
    static List<String> requests() throws IOException {
        List<String> addresses = new ArrayList<>();
        for (LogEntry entry : browser.manage().logs().get("performance")) {
            JsonNode event = new ObjectMapper().readTree(entry.getMessage()).path("message");
            if (event.path("method").asText().equals("Network.requestWillBeSent")) {
                addresses.add(event.at("/params/request/url").asText());
            }
        }
        return addresses;
    }

    static List<WebElement> all(String selector) {
        return browser.findElements(By.cssSelector(selector));
    }

    static void assertSilentConsole() {
        assertThat(browser.manage().logs().get("browser").getAll()).isEmpty();
    }
}
