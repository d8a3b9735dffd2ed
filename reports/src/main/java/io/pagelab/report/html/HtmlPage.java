package io.pagelab.report.html;

import gg.jte.ContentType;
import gg.jte.TemplateEngine;
import gg.jte.output.StringOutput;
import io.pagelab.report.view.Document;
import io.pagelab.report.view.Graphic;
import io.pagelab.report.view.Report;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Renders index.html. The templates escape all data, and none of it goes into a script: charts read theirs from an
 * attribute. The page's policy then lets only our own script run and nothing load.
 */
public final class HtmlPage {
    private static final String ECHARTS = "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js";
    private static final TemplateEngine TEMPLATES = TemplateEngine.createPrecompiled(
            null, ContentType.Html, HtmlPage.class.getClassLoader(), "io.pagelab.report.html.template");

    /** What every page carries inside itself; one without charts has no script. Public for the templates. */
    public record Assets(String policy, String style, String script) {}

    private HtmlPage() {}

    public static String render(Report report) {
        return render(
                "report.jte",
                "report",
                report,
                !report.results().scores().isEmpty() || !report.traces().isEmpty());
    }

    public static String render(Document document) {
        boolean hasCharts = document.sections().stream()
                .flatMap(section -> section.blocks().stream())
                .anyMatch(Graphic.class::isInstance);
        return render("document.jte", "document", document, hasCharts);
    }

    private static String render(String template, String parameter, Object content, boolean hasCharts) {
        String script = hasCharts ? script() : "";
        String policy =
                "default-src 'none'; base-uri 'none'; form-action 'none'; img-src data:; style-src 'unsafe-inline'"
                        + (hasCharts ? "; script-src 'sha256-" + sha256(script) + "'" : "");
        StringOutput page = new StringOutput();
        TEMPLATES.render(
                template, Map.of(parameter, content, "assets", new Assets(policy, resource("page.css"), script)), page);
        return page.toString();
    }

    /** A browser hashes a script after it has turned every line ending into a line feed. */
    private static String script() {
        return Stream.of(ECHARTS, "charts.js", "lines.js", "plot.js", "intervals.js", "heatmap.js")
                .map(HtmlPage::resource)
                .collect(Collectors.joining("\n"))
                .replaceAll("\r\n?", "\n");
    }

    private static String resource(String name) {
        try (InputStream in = Objects.requireNonNull(HtmlPage.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String sha256(String text) {
        try {
            byte[] digest = MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8));
            return Base64.getEncoder().encodeToString(digest);
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError("Every JDK has SHA-256", e);
        }
    }
}
