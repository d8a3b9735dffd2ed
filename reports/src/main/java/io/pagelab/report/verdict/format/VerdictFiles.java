package io.pagelab.report.verdict.format;

import io.pagelab.report.result.Json;
import io.pagelab.report.verdict.Comparison;
import java.nio.charset.StandardCharsets;
import java.util.Map;

/** What a comparison leaves beside its page. */
public final class VerdictFiles {
    private VerdictFiles() {}

    /** The content of each file, by its name. With {@code strict}, an inconclusive row is a failed test. */
    public static Map<String, byte[]> of(Comparison comparison, boolean strict) {
        return Map.of(
                VerdictJson.FILE_NAME,
                utf8(Json.write(VerdictJson.fieldsOf(comparison)) + "\n"),
                "verdict.md",
                utf8(Markdown.of(comparison)),
                "verdict.csv",
                utf8(VerdictCsv.of(comparison)),
                "junit.xml",
                utf8(new JunitXml(comparison, strict).text()));
    }

    private static byte[] utf8(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }
}
