package io.pagelab.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.report.view.Block;
import io.pagelab.report.view.Graphic;
import io.pagelab.report.view.Listing;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardWatchEventKinds;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.io.IOUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.WebElement;

/** Every kind of block on a phone, in the dark, on paper, without colour, without scripts and in a spreadsheet. */
@Tag("slow")
class LegibilityTest extends PagesInABrowser {
    private static final String INERT_NAME = "'" + EveryBlock.NAME;
    private static final String THIRD = "0.3333333333333333";

    private static List<?> each(String selector, String expression) {
        return (List<?>) browser.executeScript(
                "return [...document.querySelectorAll(arguments[0])].map(it => " + expression + ")", selector);
    }

    private static List<List<String>> records(byte[] file) throws IOException {
        String text = new String(file, UTF_8);
        assertThat(text).as("Excel needs the byte order mark").startsWith("\uFEFF");
        return CSVParser.parse(text.substring(1), CSVFormat.RFC4180).stream()
                .map(CSVRecord::toList)
                .toList();
    }

    private static List<List<String>> csv(String fileName) throws IOException {
        String address = all("a[download='" + fileName + "']").getFirst().getDomAttribute("href");
        return records(Base64.getDecoder().decode(address.substring(address.indexOf(',') + 1)));
    }

    private static void assertContrastInEveryLight() throws IOException {
        String faint = IOUtils.resourceToString("/io/pagelab/report/faint.js", UTF_8);
        for (List<String> light :
                List.of(List.of("screen", "light"), List.of("screen", "dark"), List.of("print", "dark"))) {
            emulate(light.getFirst(), light.getLast());
            assertThat((List<?>) browser.executeScript(faint))
                    .as("faint in %s", light)
                    .isEmpty();
            assertThat(each("figure", "getComputedStyle(it).backgroundColor").contains("rgb(255, 255, 255)"))
                    .as("white in %s", light)
                    .isEqualTo(!light.equals(List.of("screen", "dark")));
        }
    }

    @Test
    void theSampleHasEveryKindOfBlock() {
        assertThat(EveryBlock.blocks().stream().<Class<?>>map(Object::getClass))
                .containsExactlyInAnyOrderElementsOf(Stream.of(Block.class, Graphic.class)
                        .flatMap(kind -> Stream.of(kind.getPermittedSubclasses()))
                        .filter(kind -> !kind.isInterface())
                        .toList());
    }

    @Test
    void allFitsAPhoneAndTablesShowMoreThanTheirNames() throws IOException {
        open(EveryBlock.document(), 360);
        each("details", "it.open = true");

        assertThat((Long) browser.executeScript("return document.documentElement.scrollWidth"))
                .isLessThanOrEqualTo(360);
        assertThat(each(".all td:nth-child(2), .bars .number", "it.getBoundingClientRect().right < 350")
                        .toArray())
                .containsOnly(true);
        each(".scrolls", "it.scrollLeft = it.scrollWidth");
        assertThat(each(".all td:first-child", "it.getBoundingClientRect().left > 0")
                        .toArray())
                .containsOnly(true);
        assertThat(requests())
                .filteredOn(address -> !address.startsWith("data:"))
                .containsExactly(browser.getCurrentUrl());
        assertSilentConsole();
    }

    @Test
    void textAndSeriesStandOutInLightAndDarkAndPrint() throws IOException {
        open(EveryBlock.document(), 1280);
        assertContrastInEveryLight();

        open(Samples.naming("peer"), 1280);
        assertContrastInEveryLight();
    }

    @Test
    void paperGetsWhatIsFoldedOrScrolls() throws IOException {
        open(EveryBlock.document(), 700);
        assertThat(each("details.all table", "it.checkVisibility()").toArray()).containsOnly(false);

        emulate("print", "light");

        assertThat(each("details.all table", "it.checkVisibility()").toArray()).containsOnly(true);
        assertThat(each(".all table", "it.getBoundingClientRect().right <= 700").toArray())
                .containsOnly(true);
    }

    @Test
    void nothingDiffersByColourAlone() throws IOException {
        open(EveryBlock.document(), 1280);

        assertThat(each("[data-kind=chart] .legend path:last-child", "it.getAttribute('d')"))
                .hasSize(EveryBlock.SERIES)
                .doesNotHaveDuplicates();
        assertThat(each("[data-kind=chart] .chart path[fill*=series]", "it.getAttribute('d')"))
                .hasSize(EveryBlock.SERIES)
                .doesNotHaveDuplicates();
        assertThat(each("[data-kind=plot] .legend path:last-child", "it.getAttribute('d')"))
                .hasSize(5)
                .doesNotHaveDuplicates();
        assertThat(each("#findings dt", "getComputedStyle(it, '::before').content"))
                .hasSize(4)
                .doesNotHaveDuplicates();
        assertThat(all("[data-kind=intervals] .chart").getFirst().getText()).contains("\u2713", "!", "\u2717");
        assertThat(all("[data-kind=plot] .chart").getFirst().getText()).contains("p99");
        assertThat(each(".bar rect", "getComputedStyle(it).fill === 'none'").toArray())
                .containsExactly(false, true, false);
    }

    @Test
    void eachCsvHoldsTheUnroundedDataAndNoFormula() throws IOException {
        open(EveryBlock.document(), 1280);

        assertThat(csv("folded.csv"))
                .isEqualTo(csv("all-blocks.csv"))
                .hasSize(5)
                .startsWith(
                        List.of("Name", "Tone", "Share (fraction)", "Count", "Nothing"),
                        List.of(INERT_NAME, "good", "-" + THIRD, "9223372036854775807", ""));
        assertThat(csv("bars.csv"))
                .hasSize(4)
                .startsWith(
                        List.of("Name", "ms", "ms (low)", "ms (high)"),
                        List.of(INERT_NAME, THIRD, "0.25", "0.5"),
                        List.of("peer", "1", "", ""));
        assertThat(csv("chart.csv"))
                .hasSize(1 + EveryBlock.SERIES)
                .startsWith(
                        List.of("Series", "Frames", "ms", "ms (low)", "ms (high)"),
                        List.of(INERT_NAME, "1000", THIRD, "0.25", "0.5"));
        assertThat(csv("plot.csv"))
                .hasSize(11)
                .startsWith(List.of("Series", "s", "ms"), List.of(INERT_NAME, "0.0000001", THIRD));
        assertThat(csv("intervals.csv"))
                .hasSize(5)
                .startsWith(
                        List.of("Name", "ms", "ms (low)", "ms (high)", "ms (limit)"),
                        List.of(INERT_NAME, THIRD, "-1", "", "5"));
        assertThat(csv("heat.csv"))
                .hasSize(21)
                .startsWith(
                        List.of("Low", "High", "ms", "dear", "Mark"), List.of("0", "1000", THIRD, "yes", INERT_NAME));
    }

    @Test
    void withoutScriptsARunShowsItsAnswersBarsAndDataAndGivesItsCsv() throws Exception {
        open(Samples.naming("peer"), 360);
        allowScripts(false);
        browser.navigate().refresh();

        assertThat(all(".chart svg")).isEmpty();
        assertThat(each(".chart", "it.checkVisibility()").toArray()).containsOnly(false);
        assertThat(each("#findings, #glance .bars, figure table", "it.checkVisibility()")
                        .toArray())
                .containsOnly(true);
        assertThat(csv("faults-on-peer.csv")).contains(List.of("peer", "demand", "50", "300", "0.3", "3", "0", "7"));
        assertThat(records(download(all("a[download='stress-tests.csv']").getFirst())))
                .hasSize(5)
                .contains(List.of("peer", "failed", "true, true", "forbidden", "A pin is lost.", "3"));
    }

    private byte[] download(WebElement link) throws IOException, InterruptedException {
        Path downloads = Files.createDirectory(folder.resolve("downloads"));
        Path file = downloads.resolve(link.getDomAttribute("download"));
        browser.executeCdpCommand(
                "Browser.setDownloadBehavior", Map.of("behavior", "allow", "downloadPath", downloads.toString()));
        try (WatchService watcher = downloads.getFileSystem().newWatchService()) {
            downloads.register(watcher, StandardWatchEventKinds.ENTRY_CREATE, StandardWatchEventKinds.ENTRY_MODIFY);
            link.click();
            // Chromium may reserve the name with an empty file, and then moves the whole one there.
            while (file.toFile().length() == 0) {
                WatchKey change = watcher.poll(2, TimeUnit.MINUTES);
                assertThat(change).as("a download").isNotNull();
                change.pollEvents();
                change.reset();
            }
        }
        return Files.readAllBytes(file);
    }

    @Test
    void aPageWithoutChartsHasNoScriptAndMayLoadNothing() throws IOException {
        open(1280, "text", new Listing("lines", List.of("one")));

        assertThat(all("script")).isEmpty();
        assertThat(browser.executeAsyncScript("""
                document.addEventListener('securitypolicyviolation', refusal => arguments[0](refusal.effectiveDirective));
                document.body.append(Object.assign(new Image(), {src: 'beside.png'}))""")).isEqualTo("img-src");
    }
}
