package io.pagelab.report.html;

import io.pagelab.report.text.Csv;
import io.pagelab.report.view.Table;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A CSV file inside a link, so that it needs neither a script nor a file beside the page. Public for the templates. */
public record Download(String subject, Table table) {
    /** Without it, Excel reads UTF-8 in the system's own encoding. */
    private static final String BYTE_ORDER_MARK = "\uFEFF";

    private static final Pattern WORD = Pattern.compile("[a-z0-9]{1,20}");
    private static final int MOST_WORDS = 10;

    public String fileName() {
        String words = WORD.matcher(subject.toLowerCase(Locale.ROOT))
                .results()
                .limit(MOST_WORDS)
                .map(MatchResult::group)
                .collect(Collectors.joining("-"));
        return (words.isEmpty() ? "data" : words) + ".csv";
    }

    public String base64() {
        byte[] file = (BYTE_ORDER_MARK + Csv.of(table)).getBytes(StandardCharsets.UTF_8);
        return Base64.getEncoder().encodeToString(file);
    }
}
