package io.pagelab.report.view;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A flame graph laid out for a page that runs no script for it, with its callers at the top. */
public final class Flame {
    public static final int ROW_PIXELS = 17;

    private static final double NARROWEST_PERCENT = 0.4;
    private static final int HOTTEST = 5;
    private static final Pattern FRAME_KIND = Pattern.compile("_\\[[a-z0-9]]$");
    private static final Pattern PACKAGE = Pattern.compile("^(?:[a-z]\\w*[./])+(?=[A-Z])");

    /** The frames above a benchmark's own loop are the same in every sample. */
    private static final Pattern HARNESS = Pattern.compile("^.*_jmhStub[^;]*;");

    /** {@code left} and {@code width} are percentages of all samples. */
    public record Box(String frame, int depth, double left, double width) {
        public String label() {
            return withoutPackage(frame);
        }

        /** Whose code it is, as a class of the style sheet. */
        public String owner() {
            return frame.matches("io[./]pagelab[./].*")
                    ? "ours"
                    : PACKAGE.matcher(frame).find() ? "java" : "native";
        }
    }

    private static final class Node {
        final Map<String, Node> callees = new TreeMap<>();
        long samples;
    }

    private final Link page;
    private final Node root = new Node();
    private final Map<String, Long> ownSamples = new TreeMap<>();

    /** @param collapsed a line for each stack: its frames joined by semicolons, a space and its count */
    Flame(String collapsed, Link page) {
        this.page = page;
        collapsed.lines().forEach(this::add);
    }

    /** The same profile with zoom and search. */
    public Link page() {
        return page;
    }

    public List<Box> boxes() {
        List<Box> boxes = new ArrayList<>();
        lay(root, 0, 0, boxes);
        return boxes;
    }

    public int height() {
        return ROW_PIXELS * (1 + boxes().stream().mapToInt(Box::depth).max().orElse(0));
    }

    /** Names the frames that were innermost most often. */
    public String summary() {
        return ownSamples.entrySet().stream()
                .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
                .limit(HOTTEST)
                .map(own ->
                        withoutPackage(own.getKey()) + " " + Numbers.percent((double) own.getValue() / root.samples))
                .collect(Collectors.joining(", ", Numbers.counted(root.samples, "sample") + ": ", ""));
    }

    private static String withoutPackage(String frame) {
        return PACKAGE.matcher(frame).replaceFirst("");
    }

    private void add(String line) {
        int space = line.lastIndexOf(' ');
        long count = Long.parseLong(line.substring(space + 1));
        Node node = root;
        node.samples += count;
        String frame = "";
        for (String marked :
                HARNESS.matcher(line.substring(0, space)).replaceFirst("").split(";", -1)) {
            frame = FRAME_KIND.matcher(marked).replaceFirst("");
            node = node.callees.computeIfAbsent(frame, _ -> new Node());
            node.samples += count;
        }
        ownSamples.merge(frame, count, Long::sum);
    }

    private void lay(Node caller, int depth, double start, List<Box> boxes) {
        double left = start;
        for (Map.Entry<String, Node> callee : caller.callees.entrySet()) {
            double width = 100.0 * callee.getValue().samples / root.samples;
            if (width >= NARROWEST_PERCENT) {
                boxes.add(new Box(callee.getKey(), depth, left, width));
                lay(callee.getValue(), depth + 1, left, boxes);
            }
            left += width;
        }
    }
}
