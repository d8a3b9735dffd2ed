package io.pagelab.report.jmh;

import io.pagelab.report.jmh.JmhRow.Setup;
import io.pagelab.report.result.ResultFileException;
import io.pagelab.report.result.TextFile;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The lines around a text table, without colours and with one kind of space.
 *
 * @param lines up to the last one that holds anything
 * @param setup what JMH's banners say, where all of them agree
 */
record ConsoleLog(String name, List<String> lines, boolean endsWithLineBreak, Map<Setup, String> setup) {
    /** No row is this long, so the rest of such a line is not looked at. */
    private static final int MAX_LINE_LENGTH = 4000;

    private static final Pattern COLOUR = Pattern.compile("\\e\\[[0-9;?]{0,40}[A-Za-z]|\uFEFF");
    private static final Pattern RUNNING = Pattern.compile("# (Benchmark|Run progress|JMH version|VM version): ");
    private static final Map<Setup, Pattern> BANNERS = Map.of(
            Setup.JMH, Pattern.compile("# JMH version: (.+)"),
            Setup.JDK, Pattern.compile("# VM version: JDK ([^,]+)"),
            Setup.VM, Pattern.compile("# VM version: JDK [^,]+, ([^,]+, .+)"),
            Setup.JVM_PATH, Pattern.compile("# VM invoker: (.+)"),
            Setup.JVM_FLAGS, Pattern.compile("# VM options: (?:<none>)?(.*)"));

    static ConsoleLog of(TextFile file) {
        String text = COLOUR.matcher(file.text()).replaceAll("").replaceAll("[\\h&&[^ \\t]]", " ");
        String content = text.stripTrailing();
        List<String> lines = content.lines()
                .map(line -> line.substring(0, Math.min(line.length(), MAX_LINE_LENGTH)))
                .map(line -> line.replace("\t", "  ").stripTrailing())
                .toList();
        return new ConsoleLog(file.name(), lines, text.indexOf('\n', content.length()) >= 0, setupIn(lines));
    }

    boolean endsAt(int index) {
        return index == lines.size() - 1;
    }

    boolean anEarlierLineEndsWith(String ending) {
        return lines.subList(0, lines.size() - 1).stream().anyMatch(line -> line.endsWith(ending));
    }

    /** Refuses a log in which a run goes on after this line, since no table follows. */
    void requireNoRunFrom(int index) {
        if (lines.stream().skip(index).anyMatch(line -> RUNNING.matcher(line).find())) {
            throw new ResultFileException(
                    name,
                    "line " + lines.size(),
                    "the log ends before JMH's table: it is cut short, or the run failed");
        }
    }

    private static Map<Setup, String> setupIn(List<String> lines) {
        List<String> banners =
                lines.stream().filter(line -> line.contains("# ")).toList();
        Map<Setup, String> setup = new EnumMap<>(Setup.class);
        BANNERS.forEach((part, pattern) -> {
            List<String> values = banners.stream()
                    .map(pattern::matcher)
                    .filter(Matcher::find)
                    .map(banner -> banner.group(1))
                    .distinct()
                    .toList();
            if (values.size() == 1) {
                setup.put(part, values.getFirst());
            }
        });
        return setup;
    }
}
