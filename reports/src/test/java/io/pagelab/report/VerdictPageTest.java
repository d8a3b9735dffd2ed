package io.pagelab.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.report.verdict.Comparison;
import io.pagelab.report.verdict.Interval;
import io.pagelab.report.verdict.JudgedRow;
import io.pagelab.report.verdict.RowKey;
import io.pagelab.report.verdict.Verdict;
import io.pagelab.report.verdict.format.VerdictView;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;

class VerdictPageTest {
    private static final String HOSTILE = "=</script><img src=x onerror=\"alert(1)\"><!-- ' &amp; {a|b} **c**";

    @Test
    void thePageAnswersFirstAndKeepsNamesAsText(@TempDir Path folder) throws IOException {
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
        ReportFolder reports = ReportFolder.open(folder);
        reports.write(
                VerdictView.document(Comparison.of(HOSTILE, HOSTILE, List.of(row), List.of(HOSTILE), "")), Map.of());

        ChromeDriver browser = Browser.start();
        try {
            browser.get(reports.page().toUri().toString());

            assertThat(browser.findElement(By.tagName("h1")).getText()).isEqualTo("Performance regressed");
            assertThat(browser.findElements(By.cssSelector("td, th")))
                    .map(WebElement::getText)
                    .contains(key.label(), "+10.0% to +30.0%");
            assertThat(browser.findElements(By.cssSelector("svg, canvas"))).isNotEmpty();
            assertThat(browser.findElements(By.tagName("img"))).isEmpty();
            assertThat(browser.manage().logs().get("browser").getAll()).isEmpty();
        } finally {
            browser.quit();
        }
    }
}
