package io.pagelab.replay.study;

import static io.pagelab.replay.study.Words.text;
import static java.util.Objects.requireNonNull;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PoolStatistics;
import io.pagelab.Region;
import io.pagelab.replay.load.Pacer;
import io.pagelab.replay.study.Figure.Axis;
import io.pagelab.replay.study.Figure.Series;
import io.pagelab.replay.study.Rounds.Entrant;
import io.pagelab.replay.study.StudyResult.Conclusion;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/** Takes and frees frames flat out, by the size of the two batches that a freed frame passes through. */
final class BatchedFreesStudy implements Study {
    private static final String FREE_BATCH = "freeBatch";
    private static final String GATHER = "tlb.gather";
    private static final List<Integer> SIZES = List.of(1, 4, 16, 64, 256);
    private static final int PAGES = 1024;

    /** A thread's region, and as much again for its batches. */
    private static final int FRAMES_PER_THREAD = 2 * PAGES;

    /** What {@code freeBatch} is while the gather varies. */
    private static final String USUAL_BATCH = "64";

    record Row(
            String setting,
            int threads,
            int size,
            double pagesPerMicro,
            double pagesPerMicroLow,
            double pagesPerMicroHigh,
            double refillsPerThousand,
            double shootdownsPerThousand) {
        String series() {
            return setting + ", " + Words.counted(threads, "thread");
        }

        Spread speed() {
            return new Spread(pagesPerMicro, pagesPerMicroLow, pagesPerMicroHigh);
        }
    }

    private record Trial(double pagesPerSecond, PoolStatistics statistics) {}

    private record Cell(String setting, int threads, int size) {
        Entrant<Trial> entrant() {
            return new Entrant<>(
                    text("%s=%d, %s", setting, size, Words.counted(threads, "thread")),
                    builder -> builder.frames(threads * FRAMES_PER_THREAD)
                            .set("tlb.mode", setting.equals(GATHER) ? "batched" : "lazy")
                            .set(FREE_BATCH, USUAL_BATCH)
                            .set(setting, String.valueOf(size)),
                    this::trial);
        }

        Trial trial(PagePool pool, Duration time) {
            double speed =
                    Crowd.perSecond(pool, threads, handle -> fillAndUnmap(pool, handle), () -> Pacer.SLEEPY.rest(time));
            return new Trial(speed, pool.statistics());
        }

        Row row(List<Trial> trials) {
            Spread speed = Spread.of(trials, trial -> trial.pagesPerSecond / 1e6);
            double thousands = (double) total(trials, PoolStatistics::faults) / 1000;
            return new Row(
                    setting,
                    threads,
                    size,
                    speed.median(),
                    speed.low(),
                    speed.high(),
                    (double) total(trials, counter("batchRefills")) / thousands,
                    (double) total(trials, counter("shootdowns")) / thousands);
        }
    }

    @Override
    public String name() {
        return "batched-frees";
    }

    @Override
    public String question() {
        return "What is gained by freeing frames in batches, and how large must they be?";
    }

    @Override
    public Set<Setting> settings() {
        return Set.of(Setting.CONFIG, Setting.TIME);
    }

    @Override
    public StudyResult run(StudyRequest request) {
        var rounds = new Rounds(request);
        List<Cell> cells = new ArrayList<>();
        SIZES.forEach(size -> cells.add(new Cell(FREE_BATCH, 1, size)));
        SIZES.forEach(size -> cells.add(new Cell(FREE_BATCH, Crowd.fullSize(), size)));
        SIZES.forEach(size -> cells.add(new Cell(GATHER, Crowd.fullSize(), size)));
        List<List<Trial>> trials = rounds.run(cells.stream().map(Cell::entrant).toList());
        List<Row> rows = IntStream.range(0, cells.size())
                .mapToObj(index -> cells.get(index).row(trials.get(index)))
                .toList();
        String method = text(
                "Each thread mapped, wrote and unmapped %,d pages over and over, all in one space. %s varied in lazy mode,"
                        + " and %s in batched mode with a %s of %s. %s",
                PAGES, FREE_BATCH, GATHER, FREE_BATCH, USUAL_BATCH, rounds.terms());
        var figure = new Figure(
                "Pages faulted in and freed again",
                "A free batch shares one exchange with the global list, and a gather shares one shootdown.",
                Axis.log("frames in a batch"),
                Axis.linear("pages a microsecond"),
                Series.lines(rows, Row::series, Row::size, Row::pagesPerMicro));
        List<Conclusion> findings = IntStream.range(0, rows.size() / SIZES.size())
                .mapToObj(series -> conclude(rows.subList(series * SIZES.size(), (series + 1) * SIZES.size())))
                .toList();
        return new StudyResult(method, rows, rows, List.of(figure), findings);
    }

    /** Of one series, by rising size. */
    static Conclusion conclude(List<Row> rows) {
        Row single = rows.getFirst();
        Row largest = rows.getLast();
        boolean gather = single.setting.equals(GATHER);
        String measured = text(
                "Batches of %d moved %.2f pages a microsecond, against %.2f one by one, with %,.1f %s a thousand pages against %,.1f.",
                largest.size,
                largest.pagesPerMicro,
                single.pagesPerMicro,
                gather ? largest.shootdownsPerThousand : largest.refillsPerThousand,
                gather ? "shootdowns" : "refills",
                gather ? single.shootdownsPerThousand : single.refillsPerThousand);
        if (!single.speed().isApartFrom(largest.speed())) {
            return new Conclusion(single.series(), false, measured + " Their rounds overlap.");
        }
        Row first = rows.stream()
                .filter(row -> !row.speed().isApartFrom(largest.speed()))
                .findFirst()
                .orElseThrow();
        String enough = first.equals(largest)
                ? ""
                : text(" The rounds at %d already overlap those at %d.", first.size, largest.size);
        return new Conclusion(single.series(), true, measured + enough);
    }

    private static long fillAndUnmap(PagePool pool, Handle handle) {
        try (Region region = pool.mapAnonymous((long) PAGES * pool.pageSize())) {
            for (long page = 0; page < PAGES; page++) {
                if (handle.getAndAddLong(region, page * pool.pageSize(), 1) != 0) {
                    throw new IllegalStateException("a new page does not read as zeros");
                }
            }
        }
        return PAGES;
    }

    private static ToLongFunction<PoolStatistics> counter(String name) {
        return statistics -> requireNonNull(statistics.mechanismCounters().get(name));
    }

    private static long total(List<Trial> trials, ToLongFunction<PoolStatistics> counter) {
        return trials.stream().map(Trial::statistics).mapToLong(counter).sum();
    }
}
