package io.pagelab.report.history;

import io.pagelab.report.compare.Lineage;
import io.pagelab.report.result.ResultFileException;
import io.pagelab.report.verdict.Thresholds;
import io.pagelab.report.verdict.Verdict;
import io.pagelab.report.view.Document;
import io.pagelab.report.view.Numbers;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.Stream;

/** A folder of results, put in order and judged row by row. */
public final class History {
    private final Order order;
    private final List<String> names;
    private final List<String> skipped;
    private final List<String> warnings;
    private final List<Track> tracks = new ArrayList<>();

    private History(Order order, List<String> names, List<String> skipped, List<String> warnings) {
        this.order = order;
        this.names = names;
        this.skipped = skipped;
        this.warnings = warnings;
    }

    /**
     * Reads and judges a folder.
     *
     * @param since the name of the oldest result to judge
     * @throws ResultFileException if a result is damaged, or there is none, or their order is unknown
     */
    public static History read(
            Path folder, Order order, Optional<String> since, Thresholds thresholds, ObjDoubleConsumer<String> progress)
            throws IOException, InterruptedException {
        ResultFolder found = ResultFolder.read(folder, (doing, share) -> progress.accept(doing, share / 2));
        List<String> warnings = new ArrayList<>();
        List<Result> all = order.sort(found.results(), warnings);
        List<Result> results = all.stream()
                .dropWhile(result -> since.isPresent() && !isCalled(result, since.get()))
                .toList();
        if (results.isEmpty()) {
            throw new ResultFileException(
                    folder.toString(),
                    "",
                    "no result is named '" + since.orElseThrow() + "'; the newest is '"
                            + all.getLast().name() + "'");
        }
        List<Lineage> lineages =
                Lineage.across(results.stream().map(Result::rows).toList());
        warnings.addAll(thresholds.warnings(lineages.stream().map(Lineage::key).toList()));

        History history = new History(order, results.stream().map(Result::name).toList(), found.skipped(), warnings);
        history.judge(lineages, thresholds, (doing, share) -> progress.accept(doing, (1 + share) / 2));
        return history;
    }

    /** Of the rows in the newest result. One that has left the suite fails nothing. */
    public Verdict verdict() {
        return Stream.of(Verdict.REGRESSED, Verdict.INCONCLUSIVE, Verdict.IMPROVED, Verdict.UNCHANGED)
                .filter(verdict -> tracks.stream().anyMatch(track -> track.verdict() == verdict))
                .findFirst()
                .orElse(Verdict.INCONCLUSIVE);
    }

    public Document document() {
        return new HistoryView(this).document();
    }

    public Object json() {
        return HistoryJson.of(this);
    }

    public Map<String, byte[]> files() {
        return HistoryJson.of(this).asFile();
    }

    Order order() {
        return order;
    }

    /** Oldest first. */
    List<String> names() {
        return names;
    }

    List<String> skipped() {
        return skipped;
    }

    List<String> warnings() {
        return warnings;
    }

    List<Track> tracks() {
        return tracks;
    }

    private static boolean isCalled(Result result, String name) {
        return result.name().equals(name)
                || String.valueOf(result.file().getFileName()).equals(name);
    }

    private void judge(List<Lineage> lineages, Thresholds thresholds, ObjDoubleConsumer<String> progress) {
        long series =
                lineages.stream().mapToInt(lineage -> metricsOf(lineage).size()).sum();
        for (Lineage lineage : lineages) {
            progress.accept("judging " + Numbers.counted(lineages.size(), "row"), (double) tracks.size() / series);
            for (Metric metric : metricsOf(lineage)) {
                tracks.add(Track.of(lineage, metric, names.size(), thresholds, Verdict.FALSE_ALARM_RATE / series));
            }
        }
    }

    private static List<Metric> metricsOf(Lineage lineage) {
        return lineage.rows().values().stream().allMatch(row -> row.bytesPerOp().isEmpty())
                ? List.of(Metric.TIME)
                : List.of(Metric.TIME, Metric.ALLOCATION);
    }
}
