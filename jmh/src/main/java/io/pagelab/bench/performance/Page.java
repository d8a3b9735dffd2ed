package io.pagelab.bench.performance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.pagelab.bench.performance.Chapter.Exhibit;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.report.ReportFolder;
import io.pagelab.report.view.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The performance page, in Markdown. A comment marks each chapter, so that one can be measured again and the rest stay. */
final class Page {
    private static final String FORMAT =
            "<!-- pagelab performance, format 1. Do not edit: the command rewrites this page. -->";
    private static final Pattern CHAPTER = Pattern.compile("(?s)<!-- begin (\\w+) -->\n(.*?)<!-- end \\1 -->");
    private static final int WIDTH = 120;
    private static final String HEAD = """
            # Performance

            The pool at its default settings, through its public API, beside its peers. Losses are included.
            `pagelab performance --trace FILE --page docs/performance.md` measures all of it and rewrites this page;
            [benchmarks.md](benchmarks.md) describes the command, the benchmarks and how each peer is run, and
            [bottlenecks.md](bottlenecks.md) says why a target is missed.

            A ratio is pagelab's figure over the other's. Each round starts a fresh JVM for each side, and these take turns
            of one short iteration, so that the machine's drift touches all alike. The ratio is the geometric mean over the
            rounds, with Student's 95 % interval. A verdict is "within the noise" if that interval holds the target. Read
            the ratios: the absolute figures belong to the machine.
            """;

    private final ReportFolder folder;
    private final String fileName;
    private final Map<String, String> chapters = new HashMap<>();

    /** Throws {@link BadInputException} if the file cannot be written, or holds something else than such a page. */
    Page(Path file) {
        fileName = String.valueOf(file.getFileName());
        try {
            String old = Files.exists(file) ? Files.readString(file).replace("\r\n", "\n") : "";
            if (!old.isBlank() && !old.startsWith(FORMAT)) {
                throw new BadInputException(file + " is not a performance page in this version's format, so it stays"
                        + " as it is; name another file, or remove it");
            }
            CHAPTER.matcher(old).results().forEach(found -> chapters.put(found.group(1), found.group(2)));
            folder = ReportFolder.open(requireNonNull(file.toAbsolutePath().getParent()));
        } catch (IOException e) {
            throw new BadInputException("cannot keep a page in " + file + ": " + e, e);
        }
    }

    /** Rewrites the file, whole or not at all. {@code circumstances} says when and where the chapter was measured. */
    void replace(String chapter, List<Exhibit> exhibits, String circumstances) throws IOException {
        StringBuilder text = new StringBuilder();
        for (Exhibit exhibit : exhibits) {
            text.append("\n## " + exhibit.title() + "\n\n" + wrapped(exhibit.introduction()) + "\n\n"
                    + table(exhibit.table()));
        }
        chapters.put(chapter, text + "\n" + wrapped(circumstances) + "\n\n");
        String body = Performance.CHAPTERS.stream()
                .filter(chapters::containsKey)
                .map(name -> "\n<!-- begin " + name + " -->\n" + chapters.get(name) + "<!-- end " + name + " -->\n")
                .collect(Collectors.joining());
        folder.write(Map.of(fileName, (FORMAT + "\n\n" + HEAD + body).getBytes(UTF_8)));
    }

    /** What the page calls a workload: no folder, and nothing that Markdown would act on. */
    static String nameOf(String workload) {
        return workload.replaceAll("(?s).*[/\\\\]", "").replaceAll("[^\\p{L}\\p{N}.,:=+ -]", "-");
    }

    private static String table(Table table) {
        String rule = IntStream.range(0, table.header().size())
                .mapToObj(column -> table.holdsNumbers(column) ? "--:" : "---")
                .collect(Collectors.joining("|", "|", "|\n"));
        return row(table.header()) + rule + table.rows().stream().map(Page::row).collect(Collectors.joining());
    }

    private static String row(List<String> cells) {
        return "| " + String.join(" | ", cells) + " |\n";
    }

    private static String wrapped(String paragraph) {
        return paragraph.replaceAll("(.{1," + WIDTH + "})(?: |$)", "$1\n").strip();
    }
}
