package io.pagelab.report.view;

import io.pagelab.report.result.Score;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Benchmark scores, with the pool set against its peers. */
public final class ScoreView {
    static final double MILLION = 1e6;
    private static final String POOL = "pagelab";
    private static final List<String> BENCHMARK_ORDER = List.of("read", "write", "mixed", "scan", "pin", "copy");
    private static final Set<String> WITHOUT_LIMIT = Set.of("raw", "mmap");

    private static final Map<String, String> PEERS = Map.of(
            "raw", "raw is plain off-heap memory with no pool, and so the ceiling.",
            "mmap", "mmap is the whole file, mapped.",
            "caffeine", "caffeine keeps pages on the heap in a Caffeine cache.",
            "muninn", "muninn is Neo4j's page cache.");

    private final List<Score> scores;

    public ScoreView(List<Score> scores) {
        this.scores = scores.stream()
                .sorted(Comparator.comparing(ScoreView::isMicro)
                        .thenComparingInt(score -> BENCHMARK_ORDER.indexOf(score.benchmark()))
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
        return isPeer(score) || isMicro(score) ? score.impl() : score.impl() + " " + design(score);
    }

    private static boolean isMicro(Score score) {
        return !isPeer(score)
                && !BENCHMARK_ORDER.contains(score.benchmark())
                && score.policy().equals(Numbers.NONE);
    }

    int rowOf(Score score) {
        return scores.indexOf(score);
    }

    private static String design(Score score) {
        return score.policy() + (score.reclaimer() == null ? "" : "/" + score.reclaimer());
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
        if (showsDirectReclaims()) {
            header.add(header.size() - 1, "Direct");
        }
        peers.forEach(peer -> header.add("vs " + peer));
        return new Table(
                header, 2, scores.stream().map(score -> cells(score, peers)).toList());
    }

    private List<String> cells(Score score, List<String> peers) {
        List<String> own = new ArrayList<>(List.of(
                score.benchmark(),
                contender(score),
                score.resident() + "%",
                Numbers.whole(score.threads()),
                Numbers.rounded(score.opsPerSecond() / MILLION),
                Numbers.orNone(score.error(), error -> Numbers.rounded(error / MILLION)),
                Numbers.orNone(score.missRatio(), ratio -> Numbers.fixed(ratio, 3)),
                Numbers.orNone(score.bytesPerOp(), bytes -> Numbers.fixed(bytes, 2))));
        if (showsDirectReclaims()) {
            own.add(
                    own.size() - 1,
                    Numbers.orNone(score.directReclaimShare(), share -> Numbers.fixed(100 * share, 2) + "%"));
        }
        Stream<String> ratios = peers.stream()
                .map(name -> peersOf(score)
                        .filter(peer -> peer.impl().equals(name))
                        .findFirst()
                        .map(peer -> ratio(score, peer) + (overlap(score, peer) ? "x?" : "x"))
                        .orElse(lacksLimit(name, score) ? "no limit" : Numbers.NONE));
        return Stream.concat(own.stream(), ratios).toList();
    }

    private static boolean lacksLimit(String peer, Score score) {
        return !isPeer(score) && score.resident() < 100 && WITHOUT_LIMIT.contains(peer);
    }

    private boolean showsDirectReclaims() {
        return scores.stream().anyMatch(score -> score.directReclaimShare() != null);
    }

    /** Says who the peers of this run are. */
    public String introduction() {
        return Rows.distinct(scores, Score::impl).stream()
                .filter(PEERS::containsKey)
                .map(PEERS::get)
                .collect(Collectors.joining(" "));
    }

    public String tableNote() {
        return "Error is half of JMH's 99.9% interval. A ratio with ? is within the spread of the iterations."
                + (showsDirectReclaims() ? " Direct is the share of misses that found no free frame." : "");
    }

    /** Speaks of the first benchmark, which is read where that ran, at the most and the least memory. */
    List<Finding> findings() {
        List<Score> ours = scores.stream()
                .filter(score -> !isPeer(score) && !isMicro(score))
                .toList();
        if (ours.isEmpty()) {
            return List.of();
        }
        Score first = ours.getFirst();
        Optional<Score> pressed = ours.stream()
                .filter(score -> score.benchmark().equals(first.benchmark())
                        && design(score).equals(design(first))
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
                + design(score) + (ratios.isEmpty() ? "." : ": " + Numbers.listed(ratios) + ".");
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
