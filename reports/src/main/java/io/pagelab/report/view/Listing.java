package io.pagelab.report.view;

import java.util.List;
import java.util.stream.Stream;

/** Lines whose layout matters, such as a stack trace or a command, under a caption. */
public record Listing(String caption, List<String> lines) implements Block {
    private static final String TAB = "    ";

    /** A line that holds line breaks becomes several. */
    public Listing {
        lines = lines.stream()
                .flatMap(line -> line.isEmpty() ? Stream.of(line) : line.lines())
                .map(line -> line.replace("\t", TAB))
                .toList();
    }
}
