package io.pagelab.replay.study;

import static io.pagelab.replay.study.Words.compared;
import static io.pagelab.replay.study.Words.text;

import io.pagelab.PoolStatistics;
import io.pagelab.Region;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.model.Simulation;
import io.pagelab.replay.study.Figure.Axis;
import io.pagelab.replay.study.Figure.Series;
import io.pagelab.replay.study.Figure.Style;
import io.pagelab.replay.study.StudyResult.Conclusion;
import io.pagelab.replay.workload.PageSequence;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;

/** Lets anonymous and file pages with the same accesses compete under {@code mglru}, so that only the type differs. */
final class SwappinessStudy implements Study {
    private static final String WORKLOAD = "zipf:pages=16384,skew=0.8,accesses=150000";
    private static final List<Integer> LEVELS = List.of(0, 1, 20, 60, 100, 140, 180, 200);
    private static final int DEFAULT_LEVEL = 60;
    private static final int FEWEST_FRAMES = 16;
    private static final int MOST_PAGES = 1 << 24;

    record Row(int swappiness, long anonymousFaults, long fileFaults, long faults, long swapWrites, long fileWrites) {}

    @Override
    public String name() {
        return "swappiness";
    }

    @Override
    public String question() {
        return "How does swappiness shift mglru's evictions between anonymous and file pages?";
    }

    @Override
    public Set<Setting> settings() {
        return Set.of(Setting.TRACE, Setting.FRAMES);
    }

    @Override
    public StudyResult run(StudyRequest request) {
        Subject subject = request.subjectOr(WORKLOAD);
        try (PageSequence sequence = subject.load(request.progress())) {
            int frames = framesFor(request, sequence.distinctPages());
            List<Row> rows = new ArrayList<>();
            for (int swappiness : LEVELS) {
                request.progress().accept("swappiness " + swappiness, (double) rows.size() / LEVELS.size());
                rows.add(measure(sequence, frames, swappiness));
            }
            String method = text(
                    "Gave each access of %s to an anonymous region and to a file, which share %,d frames under mglru and kswapd.",
                    subject.describe(new Subject.Size(sequence.accesses(), sequence.distinctPages())), frames);
            return new StudyResult(method, rows, rows, figures(rows), conclude(rows, sequence.distinctPages()));
        }
    }

    private static int framesFor(StudyRequest request, int pages) {
        if (pages > MOST_PAGES) {
            throw new BadInputException("this study takes a trace of at most " + MOST_PAGES + " distinct pages");
        }
        List<Long> sizes = request.framesOr("25%").of(2 * pages);
        if (sizes.size() > 1) {
            throw new BadInputException("this study takes one number of frames, not " + sizes.size());
        }
        long frames = request.frames().isEmpty() ? Math.max(FEWEST_FRAMES, sizes.getFirst()) : sizes.getFirst();
        long most = Math.max(FEWEST_FRAMES, 2L * pages);
        if (frames < FEWEST_FRAMES || frames > most) {
            throw new BadInputException(
                    text("this study takes from %d to %d frames with this trace, not %d", FEWEST_FRAMES, most, frames));
        }
        return (int) frames;
    }

    private static Row measure(PageSequence sequence, int frames, int swappiness) {
        int pages = sequence.distinctPages();
        CountingStore store = new CountingStore(pages);
        try (SteppedPool pool = new SteppedPool(builder -> builder.frames(frames)
                .policy("mglru")
                .set("mglru.swappiness", String.valueOf(swappiness))
                .reclaimer("kswapd")
                .watermarks(Simulation.defaultWatermarks(frames)))) {
            List<Region> regions = List.of(pool.mapAnonymous(pages), pool.map(store, pages));
            for (int index = 0; index < sequence.batchCount(); index++) {
                for (int access : sequence.batch(index)) {
                    for (Region region : regions) {
                        pool.access(region, PageSequence.page(access), PageSequence.isWrite(access));
                    }
                }
            }
            PoolStatistics counts = pool.statistics();
            return new Row(
                    swappiness,
                    counts.faults() - store.reads(),
                    store.reads(),
                    counts.faults(),
                    counts.writeBacks() - store.writes(),
                    store.writes());
        }
    }

    private static List<Conclusion> conclude(List<Row> rows, int pages) {
        if (rows.stream().allMatch(row -> row.faults() == 2L * pages)) {
            return List.of(
                    new Conclusion("shift", false, "No evicted page comes back, so swappiness changes no fault."));
        }
        Row standard = rows.get(LEVELS.indexOf(DEFAULT_LEVEL));
        Row best = rows.stream().min(Comparator.comparingLong(Row::faults)).orElseThrow();
        Row worst = rows.stream().max(Comparator.comparingLong(Row::faults)).orElseThrow();
        return List.of(
                new Conclusion(
                        "shift",
                        true,
                        text(
                                "The anonymous pages' share of the faults is %s, %s, %s and %s.",
                                anonymousShare(rows.getFirst()),
                                anonymousShare(rows.get(1)),
                                anonymousShare(standard),
                                anonymousShare(rows.getLast()))),
                new Conclusion(
                        "total",
                        true,
                        text(
                                "The faults are fewest at %d, with %,d. The default, %d, takes %s, and the worst, %d, takes %s.",
                                best.swappiness(),
                                best.faults(),
                                DEFAULT_LEVEL,
                                compared(standard.faults(), best.faults()),
                                worst.swappiness(),
                                compared(worst.faults(), best.faults()))));
    }

    private static String anonymousShare(Row row) {
        return text("%.0f%% at %d", 100.0 * (double) row.anonymousFaults() / (double) row.faults(), row.swappiness());
    }

    private static List<Figure> figures(List<Row> rows) {
        Axis swappiness = Axis.linear("swappiness");
        return List.of(
                new Figure(
                        "Faults by type",
                        "Both types get the same accesses, so any difference is the policy's.",
                        swappiness,
                        Axis.linear("faults"),
                        List.of(
                                Series.of("anonymous", Style.LINE, rows, Row::swappiness, Row::anonymousFaults),
                                Series.of("file", Style.LINE, rows, Row::swappiness, Row::fileFaults),
                                Series.of("both", Style.DASHED, rows, Row::swappiness, Row::faults))),
                new Figure(
                        "Writes by type",
                        "Dirty pages written to swap and to the file.",
                        swappiness,
                        Axis.linear("write-backs"),
                        List.of(
                                Series.of("anonymous", Style.LINE, rows, Row::swappiness, Row::swapWrites),
                                Series.of("file", Style.LINE, rows, Row::swappiness, Row::fileWrites))));
    }
}
