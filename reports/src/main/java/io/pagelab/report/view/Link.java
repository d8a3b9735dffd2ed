package io.pagelab.report.view;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;

/** A link to a file beside the page. */
public record Link(String text, String fileName) implements Block {
    /** Encoded whole, so that no name can lead to another site or run a script. */
    public String address() {
        return "./"
                + URLEncoder.encode(fileName, StandardCharsets.UTF_8)
                        .replace("+", "%20")
                        .replace("%2F", "/");
    }
}
