package io.pagelab.bench.profile;

import io.pagelab.report.view.Numbers;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import one.convert.Arguments;
import one.convert.FlameGraph;

/**
 * The candidate's flame graph, coloured by how each frame's share of the samples differs from the baseline's.
 *
 * @param html one page that needs no other file
 * @param grown the few frames whose own share grew most, and by more than sampling explains; largest first
 */
public record DifferentialFlameGraph(String html, List<Growth> grown) {
    private static final int MOST_FRAMES = 5;
    private static final double LEAST_GROWTH = 0.01;
    private static final double STANDARD_ERRORS = 3;
    private static final double NARROWEST_PERCENT = 0.1;

    private static final String EMPTY_TITLE = "<h1></h1>";
    private static final String CANVAS = "<canvas id='canvas'></canvas>";
    private static final String NAMES_START = "const cpool = [";
    private static final String NAMES_END = "unpack(cpool);";

    /** A frame's share of the samples on each side, not counting what it calls. */
    public record Growth(String frame, double baselineShare, double candidateShare) {
        public String text() {
            return frame + ": from " + Numbers.percent(baselineShare) + " to " + Numbers.percent(candidateShare);
        }

        private double gain() {
            return candidateShare - baselineShare;
        }

        private double standardError(long baselineSamples, long candidateSamples) {
            return Math.sqrt(baselineShare * (1 - baselineShare) / baselineSamples
                    + candidateShare * (1 - candidateShare) / candidateSamples);
        }
    }

    public static DifferentialFlameGraph render(String title, Stacks baseline, Stacks candidate) throws IOException {
        Arguments arguments = new Arguments();
        arguments.title = "";
        // With the root at the bottom, a few deep and rare stacks would push the graph off the screen.
        arguments.inverted = true;
        arguments.minwidth = NARROWEST_PERCENT;
        FlameGraph graph = parse(candidate.collapsed(candidate.samples()), arguments);
        graph.diff(parse(baseline.collapsed(candidate.samples()), arguments));
        ByteArrayOutputStream page = new ByteArrayOutputStream();
        graph.dump(page);

        List<Growth> grown = grown(baseline, candidate);
        return new DifferentialFlameGraph(
                finish(page.toString(StandardCharsets.UTF_8), title, legend(baseline, candidate, grown)), grown);
    }

    private static FlameGraph parse(String collapsed, Arguments arguments) throws IOException {
        FlameGraph graph = new FlameGraph(arguments);
        graph.parseCollapsed(new StringReader(collapsed));
        return graph;
    }

    private static List<Growth> grown(Stacks baseline, Stacks candidate) {
        Map<String, Double> before = baseline.ownShares();
        long baselineSamples = baseline.samples();
        long candidateSamples = candidate.samples();
        return candidate.ownShares().entrySet().stream()
                .map(own -> new Growth(own.getKey(), before.getOrDefault(own.getKey(), 0.0), own.getValue()))
                .filter(growth -> growth.gain() >= LEAST_GROWTH
                        && growth.gain() > STANDARD_ERRORS * growth.standardError(baselineSamples, candidateSamples))
                .sorted(Comparator.comparingDouble(Growth::gain).reversed().thenComparing(Growth::frame))
                .limit(MOST_FRAMES)
                .toList();
    }

    private static String legend(Stacks baseline, Stacks candidate, List<Growth> grown) {
        String frames = grown.stream()
                .map(growth -> "<li>" + escaped(growth.text()) + "</li>")
                .collect(Collectors.joining("", "Grew most:<ol>", "</ol>"));
        return "<div id='summary' style='clear: both; padding: 1em 0; line-height: 1.5; overflow-wrap: anywhere'>"
                + "Widths are the candidate's " + Numbers.counted(candidate.samples(), "sample")
                + "; the baseline's " + Numbers.whole(baseline.samples())
                + " are scaled to match. The JIT's threads are left out. "
                + "A red frame's own share grew, a blue one's shrank, and a yellow frame is new.<br>"
                + (grown.isEmpty() ? "No frame's share grew by more than sampling explains." : frames)
                + "</div>";
    }

    /** The converter writes the title as markup and lets a frame's name end the script, so both are mended here. */
    private static String finish(String page, String title, String legend) throws IOException {
        int start = page.indexOf(NAMES_START);
        int end = page.lastIndexOf(NAMES_END);
        String head = page.substring(0, Math.max(0, start));
        if (end < start || !head.contains(EMPTY_TITLE) || !head.contains(CANVAS) || head.contains("maxdiff = -1")) {
            throw new IOException("async-profiler's converter did not write a differential flame graph");
        }
        return head.replace(CANVAS, legend + CANVAS)
                        .replace(EMPTY_TITLE, "<h1>" + escaped(title) + "</h1>")
                        .replace("</head>", "<title>" + escaped(title) + "</title></head>")
                + page.substring(start, end).replace("<", "\\x3c")
                + page.substring(end);
    }

    private static String escaped(String text) {
        return text.replace("&", "&amp;").replace("<", "&lt;");
    }
}
