package io.pagelab.replay.study;

import static io.pagelab.replay.study.Words.text;
import static io.pagelab.replay.study.Words.time;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.pagelab.replay.study.Figure.Axis;
import io.pagelab.replay.study.Figure.Series;
import io.pagelab.replay.study.Rounds.Entrant;
import io.pagelab.replay.study.StudyResult.Conclusion;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs the three values of {@code tlb.mode} by the number of reading threads and the rate of unmaps. */
final class ShootdownStudy implements Study {
    private static final List<String> MODES = List.of("lazy", "eager", "batched");
    private static final int RATE = 2000;

    record Row(
            String mode,
            int threads,
            int unmapRate,
            double readsPerMicro,
            double readsPerMicroLow,
            double readsPerMicroHigh,
            double unmapsPerSecond,
            double unmapMicros,
            double unmapMicrosLow,
            double unmapMicrosHigh,
            double shootdownsPerUnmap,
            double waitsPerUnmap) {
        Spread reads() {
            return new Spread(readsPerMicro, readsPerMicroLow, readsPerMicroHigh);
        }

        Spread unmap() {
            return new Spread(unmapMicros, unmapMicrosLow, unmapMicrosHigh);
        }
    }

    record Summary(
            String mode,
            int threads,
            int unmapRate,
            double readsPerMicro,
            double unmapsPerSecond,
            double unmapMicros,
            double waitsPerUnmap) {
        static Summary of(Row row) {
            return new Summary(
                    row.mode,
                    row.threads,
                    row.unmapRate,
                    row.readsPerMicro,
                    row.unmapsPerSecond,
                    row.unmapMicros,
                    row.waitsPerUnmap);
        }
    }

    private record Cell(String mode, int threads, int rate) {
        Entrant<UnmapTrial> entrant() {
            return new Entrant<>(
                    text("%s, %s, %,d unmaps a second", mode, Words.counted(threads, "reader"), rate),
                    builder -> builder.frames(UnmapTrial.FRAMES).set("tlb.mode", mode),
                    (pool, time) -> UnmapTrial.run(pool, threads, rate, time));
        }

        Row row(List<UnmapTrial> trials) {
            Spread reads = Spread.of(trials, trial -> trial.readsPerSecond() / 1e6);
            Spread unmap = Spread.of(trials, UnmapTrial::meanUnmapMicros);
            return new Row(
                    mode,
                    threads,
                    rate,
                    reads.median(),
                    reads.low(),
                    reads.high(),
                    Spread.of(trials, UnmapTrial::unmapsPerSecond).median(),
                    unmap.median(),
                    unmap.low(),
                    unmap.high(),
                    perUnmap(trials, "shootdowns"),
                    perUnmap(trials, "shootdownWaits"));
        }
    }

    private final List<Integer> readers;

    /** One reader leaves the unmapping thread a processor. With the most, some reader is always without one. */
    ShootdownStudy() {
        this(List.of(1, Crowd.fullSize(), 2 * Crowd.fullSize()));
    }

    /** {@code readers} begins with 1. */
    ShootdownStudy(List<Integer> readers) {
        this.readers = readers;
    }

    @Override
    public String name() {
        return "shootdown";
    }

    @Override
    public String question() {
        return "What do TLB shootdowns cost readers and unmaps, against invalidating lazily?";
    }

    @Override
    public Set<Setting> settings() {
        return Set.of(Setting.CONFIG, Setting.RATE, Setting.TIME);
    }

    @Override
    public StudyResult run(StudyRequest request) {
        var rounds = new Rounds(request);
        int top = requireNonNullElse(request.live().rate(), RATE);
        List<Cell> cells = cells(top);
        List<List<UnmapTrial>> trials =
                rounds.run(cells.stream().map(Cell::entrant).toList());
        List<Row> rows = IntStream.range(0, cells.size())
                .mapToObj(index -> cells.get(index).row(trials.get(index)))
                .toList();
        String method = text(
                "Threads read single words from %,d resident pages flat out, while one more mapped, wrote and unmapped %d pages of the same space."
                        + " Every mode takes the same hit path; eager and batched put an access section around it. %s",
                UnmapTrial.READ_PAGES, UnmapTrial.UNMAPPED_PAGES, rounds.terms());
        return new StudyResult(
                method, rows, rows.stream().map(Summary::of).toList(), figures(rows, top), conclude(rows, top));
    }

    /** The rows come in threes, in the order of {@link #MODES}, and begin with one reader and no unmaps. */
    static List<Conclusion> conclude(List<Row> rows, int top) {
        List<Conclusion> findings = new ArrayList<>(List.of(onReads(rows.get(0), rows.get(1))));
        for (int first = 0; first < rows.size(); first += MODES.size()) {
            if (rows.get(first).unmapRate == top) {
                findings.add(onUnmaps(rows.get(first), rows.get(first + 1), rows.get(first + 2)));
            }
        }
        return findings;
    }

    private static Conclusion onReads(Row lazy, Row eager) {
        boolean apart = lazy.reads().isApartFrom(eager.reads());
        return new Conclusion(
                "access sections",
                apart,
                text(
                        "With nothing unmapped, one thread read %.1f words a microsecond in lazy mode and %.1f in eager mode.%s",
                        lazy.readsPerMicro, eager.readsPerMicro, apart ? "" : " Their rounds overlap."));
    }

    private static Conclusion onUnmaps(Row lazy, Row eager, Row batched) {
        List<Row> unclear = Stream.of(eager, batched)
                .filter(row -> !row.unmap().isApartFrom(lazy.unmap()))
                .toList();
        return new Conclusion(
                Words.counted(lazy.threads, "reader"),
                unclear.size() < 2,
                text(
                        "On average an unmap took %s in lazy mode, %s in eager mode with %.0f shootdowns, and %s in batched mode with %.0f."
                                + " Of %,d due each second, they managed %,.0f, %,.0f and %,.0f.%s",
                        time(lazy.unmapMicros),
                        time(eager.unmapMicros),
                        eager.shootdownsPerUnmap,
                        time(batched.unmapMicros),
                        batched.shootdownsPerUnmap,
                        lazy.unmapRate,
                        lazy.unmapsPerSecond,
                        eager.unmapsPerSecond,
                        batched.unmapsPerSecond,
                        unclear.isEmpty()
                                ? ""
                                : " The rounds of " + Words.listed(unclear, Row::mode) + " overlap lazy's."));
    }

    private List<Cell> cells(int top) {
        List<Cell> cells = new ArrayList<>();
        for (int threads : readers) {
            for (int rate : IntStream.of(0, top / 10, top).distinct().toArray()) {
                MODES.forEach(mode -> cells.add(new Cell(mode, threads, rate)));
            }
        }
        return cells;
    }

    private static double perUnmap(List<UnmapTrial> trials, String counter) {
        long unmaps = trials.stream().mapToLong(UnmapTrial::unmaps).sum();
        long count = trials.stream()
                .mapToLong(trial ->
                        requireNonNull(trial.statistics().mechanismCounters().get(counter)))
                .sum();
        return unmaps == 0 ? 0 : (double) count / (double) unmaps;
    }

    private static List<Figure> figures(List<Row> rows, int top) {
        List<Row> busiest = rows.stream().filter(row -> row.unmapRate == top).toList();
        List<Row> alone = rows.stream().filter(row -> row.threads == 1).toList();
        return List.of(
                new Figure(
                        text("The mean length of an unmap, at %,d a second", top),
                        "A shootdown waits for each reader that is in an access, even one that has lost its processor.",
                        Axis.linear("reading threads"),
                        Axis.log("microseconds"),
                        Series.lines(busiest, Row::mode, Row::threads, Row::unmapMicros)),
                new Figure(
                        "The speed of one reader",
                        "In eager and batched mode each read announces itself with a volatile store.",
                        Axis.linear("unmaps due each second"),
                        Axis.linear("reads a microsecond"),
                        Series.lines(alone, Row::mode, Row::unmapRate, Row::readsPerMicro)));
    }
}
