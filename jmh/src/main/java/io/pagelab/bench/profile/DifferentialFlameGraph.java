package io.pagelab.bench.profile;

import io.pagelab.report.view.Numbers;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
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
        FlameGraph graph = FlamePage.parse(candidate.collapsed(candidate.samples()));
        graph.diff(FlamePage.parse(baseline.collapsed(candidate.samples())));
        List<Growth> grown = grown(baseline, candidate);
        return new DifferentialFlameGraph(
                FlamePage.finish(graph, true, title, legend(baseline, candidate, grown)), grown);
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
                .map(growth -> "<li>" + FlamePage.escaped(growth.text()) + "</li>")
                .collect(Collectors.joining("", "Grew most:<ol>", "</ol>"));
        return "<div id='summary' style='clear: both; padding: 1em 0; line-height: 1.5; overflow-wrap: anywhere'>"
                + "Widths are the candidate's " + Numbers.counted(candidate.samples(), "sample")
                + "; the baseline's " + Numbers.whole(baseline.samples())
                + " are scaled to match. The JIT's threads are left out. "
                + "A red frame's own share grew, a blue one's shrank, and a yellow frame is new.<br>"
                + (grown.isEmpty() ? "No frame's share grew by more than sampling explains." : frames)
                + "</div>";
    }
}
