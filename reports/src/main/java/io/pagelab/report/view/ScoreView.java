package io.pagelab.report.view;

import io.pagelab.report.result.Score;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Benchmark scores, with the pool set against its peers. */
public final class ScoreView {
    static final double MILLION = 1e6;
    private static final String POOL = "pagelab";
    private static final List<String> BENCHMARK_ORDER = List.of("read", "write", "mixed", "scan");

    private static final Map<String, String> PEERS = Map.of(
            "raw", "raw is plain off-heap memory with no pool, and so the ceiling.",
            "muninn", "muninn is Neo4j's page cache.");

    private final List<Score> scores;

    public ScoreView(List<Score> scores) {
        this.scores = scores.stream()
                .sorted(Comparator.comparingInt((Score score) -> BENCHMARK_ORDER.indexOf(score.benchmark()))
                        .thenComparing(Score::benchmark)
                        .thenComparing(Score::resident, Comparator.reverseOrder())
                        .thenComparingLong(Score::threads)
                        .thenComparing(ScoreView::isPeer))
                .toList();
    }

    static boolean isPeer(Score score) {
        return !score.impl().equals(POOL);
    }

    static String contender(Score score) {
        return isPeer(score) ? score.impl() : score.impl() + " " + score.policy();
    }

    public List<BenchmarkView> benchmarks() {
        List<String> contenders = Rows.distinct(scores, ScoreView::contender);
        return Rows.grouped(scores, score -> List.of(score.benchmark(), score.workload())).values().stream()
                .map(rows -> new BenchmarkView(rows, contenders))
                .toList();
    }

    public Table table() {
        List<String> peers =
                Rows.distinct(scores.stream().filter(ScoreView::isPeer).toList(), Score::impl);
        List<String> header = new ArrayList<>(List.of(
                "Benchmark", "Implementation", "Resident", "Threads", "M ops/s", "Error", "Misses/op", "Bytes/op"));
        peers.forEach(peer -> header.add("vs " + peer));
        return new Table(
                header, 2, scores.stream().map(score -> cells(score, peers)).toList());
    }

    private List<String> cells(Score score, List<String> peers) {
        Stream<String> own = Stream.of(
                score.benchmark(),
                contender(score),
                score.resident() + "%",
                Numbers.whole(score.threads()),
                Numbers.rounded(score.opsPerSecond() / MILLION),
                Numbers.orNone(score.error(), error -> Numbers.rounded(error / MILLION)),
                Numbers.orNone(score.missRatio(), ratio -> Numbers.fixed(ratio, 3)),
                Numbers.orNone(score.bytesPerOp(), bytes -> Numbers.fixed(bytes, 2)));
        Stream<String> ratios = peers.stream()
                .map(name -> peersOf(score)
                        .filter(peer -> peer.impl().equals(name))
                        .findFirst()
                        .map(peer -> ratio(score, peer) + (overlap(score, peer) ? "x?" : "x"))
                        .orElse(Numbers.NONE));
        return Stream.concat(own, ratios).toList();
    }

    /** Says who the peers of this run are. */
    public String introduction() {
        return Rows.distinct(scores, Score::impl).stream()
                .filter(PEERS::containsKey)
                .map(PEERS::get)
                .collect(Collectors.joining(" "));
    }

    public String tableNote() {
        return "Error is half of JMH's 99.9% interval. A ratio with ? is within the spread of the iterations.";
    }

    /** Speaks of the first benchmark, which is read where that ran, at the most and the least memory. */
    List<Finding> findings() {
        List<Score> ours = scores.stream().filter(score -> !isPeer(score)).toList();
        if (ours.isEmpty()) {
            return List.of();
        }
        Score first = ours.getFirst();
        Optional<Score> pressed = ours.stream()
                .filter(score -> score.benchmark().equals(first.benchmark())
                        && score.policy().equals(first.policy())
                        && score.resident() < first.resident())
                .min(Comparator.comparingInt(Score::resident).thenComparingLong(Score::threads));
        return Stream.concat(Stream.of(first), pressed.stream())
                .map(score -> new Finding(
                        score.resident() == 100 ? "Speed in memory" : "Speed under pressure",
                        Finding.Tone.NEUTRAL,
                        sentence(score)))
                .toList();
    }

    private String sentence(Score score) {
        List<String> ratios = peersOf(score)
                .map(peer -> ratio(score, peer) + " times the speed of " + peer.impl()
                        + (overlap(score, peer) ? " (within the noise)" : ""))
                .toList();
        return "With " + (score.resident() == 100 ? "all" : score.resident() + "% of the") + " data resident, "
                + score.benchmark() + " reaches " + Numbers.rounded(score.opsPerSecond() / MILLION)
                + " million operations a second on " + Numbers.counted(score.threads(), "thread") + " with "
                + score.policy() + (ratios.isEmpty() ? "." : ": " + Numbers.listed(ratios) + ".");
    }

    /** The peers that did the very same work as this score of the pool. */
    private Stream<Score> peersOf(Score score) {
        return scores.stream()
                .filter(peer -> isPeer(peer)
                        && !isPeer(score)
                        && peer.opsPerSecond() > 0
                        && peer.benchmark().equals(score.benchmark())
                        && peer.workload().equals(score.workload())
                        && peer.threads() == score.threads()
                        && peer.resident() == score.resident());
    }

    private static String ratio(Score score, Score peer) {
        return Numbers.fixed(score.opsPerSecond() / peer.opsPerSecond(), 2);
    }

    private static boolean overlap(Score one, Score other) {
        return one.slowest() <= other.fastest() && other.slowest() <= one.fastest();
    }
}
