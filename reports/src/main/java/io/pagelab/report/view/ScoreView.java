package io.pagelab.report.view;

import io.pagelab.report.result.Score;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Benchmark scores, with the pool set against its peers. */
public final class ScoreView {
    static final double MILLION = 1e6;
    private static final String POOL = "pagelab";
    private static final List<String> BENCHMARK_ORDER = List.of("read", "write", "mixed", "scan", "pin", "copy");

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

    static String design(Score score) {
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
        return Table.of(
                header, 2, scores.stream().map(score -> cells(score, peers)).toList());
    }

    private List<Cell> cells(Score score, List<String> peers) {
        List<Cell> cells = new ArrayList<>(List.of(
                Cell.plain(score.benchmark()),
                Cell.plain(contender(score)),
                resident(score),
                Cell.whole(score.threads()),
                millions(score.opsPerSecond()),
                millions(score.error()),
                Cell.number(score.missRatio(), ratio -> Numbers.fixed(ratio, 3))));
        if (showsDirectReclaims()) {
            cells.add(Cell.number(score.directReclaimShare(), share -> Numbers.fixed(100 * share, 2) + "%"));
        }
        cells.add(Cell.number(score.bytesPerOp(), bytes -> Numbers.fixed(bytes, 2)));
        peers.forEach(name -> cells.add(against(name, score)));
        return cells;
    }

    static Cell resident(Score score) {
        return Cell.showing(score.resident() + "%").with("%", score.resident());
    }

    private static Cell millions(@Nullable Double rate) {
        return rate == null ? Cell.NONE : Cell.number(rate / MILLION, Numbers::rounded);
    }

    private Cell against(String name, Score score) {
        boolean lacksLimit = !isPeer(score) && score.resident() < 100 && !Peers.hasMemoryLimit(name);
        return peersOf(score)
                .filter(peer -> peer.impl().equals(name))
                .findFirst()
                .map(peer -> Cell.showing(Numbers.fixed(ratio(score, peer), 2) + (overlap(score, peer) ? "x?" : "x"))
                        .with("", ratio(score, peer))
                        .with("within the noise", overlap(score, peer) ? "yes" : "no"))
                .orElse(lacksLimit ? Cell.showing("no limit") : Cell.NONE);
    }

    private boolean showsDirectReclaims() {
        return scores.stream().anyMatch(score -> score.directReclaimShare() != null);
    }

    /** Says who the peers of this run are. */
    public String introduction() {
        return Rows.distinct(scores, Score::impl).stream()
                .flatMap(name -> Peers.meaning(name).map(meaning -> name + " is " + meaning + ".").stream())
                .collect(Collectors.joining(" "));
    }

    public String tableNote() {
        return "Error is half of JMH's 99.9% interval. A ratio with ? is within the spread of the iterations."
                + (showsDirectReclaims() ? " Direct is the share of misses that found no free frame." : "");
    }

    /** The scores of the pool's own benchmarks: read first, and of each the most memory and the fewest threads first. */
    List<Score> ours() {
        return scores.stream()
                .filter(score -> !isPeer(score) && !isMicro(score))
                .toList();
    }

    /** All that did the very same work as this score, itself included. */
    Stream<Score> alike(Score score) {
        return scores.stream()
                .filter(other -> other.benchmark().equals(score.benchmark())
                        && other.workload().equals(score.workload())
                        && other.threads() == score.threads()
                        && other.resident() == score.resident());
    }

    /** The peers that did the very same work as this score of the pool. */
    Stream<Score> peersOf(Score score) {
        return alike(score).filter(peer -> isPeer(peer) && !isPeer(score) && peer.opsPerSecond() > 0);
    }

    static double ratio(Score score, Score peer) {
        return score.opsPerSecond() / peer.opsPerSecond();
    }

    static boolean overlap(Score one, Score other) {
        return one.slowest() <= other.fastest() && other.slowest() <= one.fastest();
    }
}
