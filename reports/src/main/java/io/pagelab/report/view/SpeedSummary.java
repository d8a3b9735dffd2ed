package io.pagelab.report.view;

import io.pagelab.report.result.Score;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** How fast the pool is against its peers, in a few sentences and bars. It speaks of the first design that ran. */
record SpeedSummary(ScoreView view) {
    private record Match(Score ours, Score peer) {
        double ratio() {
            return ScoreView.ratio(ours, peer);
        }

        boolean isClear() {
            return !ScoreView.overlap(ours, peer);
        }

        String verdict() {
            return !isClear() ? "within the noise" : ratio() > 1 ? "faster" : "slower";
        }
    }

    List<Finding> findings() {
        List<Score> headlines = headlines();
        List<Finding> findings = new ArrayList<>();
        headlines.forEach(score -> findings.add(new Finding(topic(score), Finding.Tone.NEUTRAL, sentence(score))));
        List<Match> matches = firstDesign().stream()
                .flatMap(this::matches)
                .filter(match -> Peers.hasMemoryLimit(match.peer().impl()))
                .toList();
        Rows.grouped(matches, match -> match.peer().impl()).forEach((peer, its) -> {
            if (its.size() > headlines.size()) {
                findings.add(new Finding("Against " + peer, Finding.Tone.NEUTRAL, tally(its)));
            }
        });
        return findings;
    }

    /** The cases of the first findings, where there is something to compare. */
    List<Bars> bars() {
        return headlines().stream()
                .map(this::barsOf)
                .filter(chart -> chart.bars().size() > 1)
                .toList();
    }

    private List<Score> firstDesign() {
        return Rows.grouped(view.ours(), ScoreView::design).values().stream()
                .findFirst()
                .orElse(List.of());
    }

    /** The first benchmark, which is read where that ran, at the most and at the least memory. */
    private List<Score> headlines() {
        List<Score> ours = firstDesign();
        if (ours.isEmpty()) {
            return List.of();
        }
        Score first = ours.getFirst();
        Optional<Score> pressed = ours.stream()
                .filter(score -> score.benchmark().equals(first.benchmark()) && score.resident() < first.resident())
                .min(Comparator.comparingInt(Score::resident).thenComparingLong(Score::threads));
        return Stream.concat(Stream.of(first), pressed.stream()).toList();
    }

    private Stream<Match> matches(Score score) {
        return view.peersOf(score).map(peer -> new Match(score, peer));
    }

    private static String topic(Score score) {
        return score.resident() == 100 ? "Speed in memory" : "Speed under pressure";
    }

    private String sentence(Score score) {
        List<String> ratios = matches(score)
                .sorted(Comparator.comparingDouble(Match::ratio).reversed())
                .map(SpeedSummary::comparison)
                .toList();
        double rate = score.opsPerSecond();
        return "With " + (score.resident() == 100 ? "all" : score.resident() + "% of the") + " data resident, "
                + score.benchmark() + " reaches "
                + (rate < ScoreView.MILLION
                        ? Numbers.rounded(rate)
                        : Numbers.rounded(rate / ScoreView.MILLION) + " million")
                + " operations a second on " + Numbers.counted(score.threads(), "thread") + " with "
                + ScoreView.design(score) + (ratios.isEmpty() ? "." : ": " + Numbers.listed(ratios) + ".");
    }

    private static String comparison(Match match) {
        String peer = match.peer().impl();
        List<String> asides = new ArrayList<>(Peers.meaning(peer).stream().toList());
        if (!match.isClear()) {
            asides.add("within the noise");
        }
        return Numbers.fixed(match.ratio(), 2) + " times the speed of " + peer
                + (asides.isEmpty() ? "" : " (" + String.join("; ", asides) + ")");
    }

    /** Counts every case and names the worst, so that the headlines cannot flatter. */
    private static String tally(List<Match> matches) {
        List<String> counts = new ArrayList<>();
        Rows.grouped(
                        matches.stream()
                                .sorted(Comparator.comparingDouble(Match::ratio).reversed())
                                .toList(),
                        Match::verdict)
                .forEach((verdict, its) -> counts.add(verdict + " in " + its.size()));
        Match worst =
                matches.stream().min(Comparator.comparingDouble(Match::ratio)).orElseThrow();
        return "Of " + matches.size() + " cases, the pool is " + Numbers.listed(counts) + ". Its worst is "
                + Numbers.fixed(worst.ratio(), 2) + " times the speed, in " + caseOf(worst.ours()) + ".";
    }

    private static String caseOf(Score score) {
        return score.benchmark() + " on " + Numbers.counted(score.threads(), "thread") + " with " + score.resident()
                + "% resident";
    }

    private Bars barsOf(Score headline) {
        List<Bars.Bar> bars = view.alike(headline)
                .sorted(Comparator.comparingDouble(Score::opsPerSecond).reversed())
                .map(score -> new Bars.Bar(
                        ScoreView.contender(score),
                        ScoreView.isPeer(score),
                        score.opsPerSecond() / ScoreView.MILLION,
                        score.slowest() / ScoreView.MILLION,
                        score.fastest() / ScoreView.MILLION,
                        Numbers.rounded(score.opsPerSecond() / ScoreView.MILLION)))
                .toList();
        return new Bars(
                topic(headline),
                caseOf(headline) + ". Longer is better; whiskers span the iterations.",
                BenchmarkView.RATE,
                bars);
    }
}
