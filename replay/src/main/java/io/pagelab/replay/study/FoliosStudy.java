package io.pagelab.replay.study;

import static io.pagelab.replay.study.Words.compared;
import static io.pagelab.replay.study.Words.listed;
import static io.pagelab.replay.study.Words.percent;
import static io.pagelab.replay.study.Words.text;

import io.pagelab.PoolStatistics;
import io.pagelab.Region;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.study.Figure.Axis;
import io.pagelab.replay.study.Figure.Series;
import io.pagelab.replay.study.StudyResult.Conclusion;
import io.pagelab.replay.workload.Workload;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;

/** Reads the same pages through ever larger folios, in the same memory. */
final class FoliosStudy implements Study {
    private static final List<Integer> FOLIO_PAGES = List.of(1, 4, 16, 64, 512);
    private static final int FEWEST_FRAMES = 4;
    private static final int MOST_FRAMES = 1 << 24;

    record Row(
            String workload,
            int frames,
            int folioPages,
            long tlbMisses,
            double tlbHitPercent,
            long faults,
            long pagesLoaded,
            double wastedPercent,
            long pageTableBytes) {}

    @Override
    public String name() {
        return "folios";
    }

    @Override
    public String question() {
        return "What do larger folios gain in TLB hits and faults, and how much memory do they waste?";
    }

    @Override
    public Set<Setting> settings() {
        return Set.of(Setting.TRACE, Setting.FRAMES);
    }

    @Override
    public StudyResult run(StudyRequest request) {
        List<PlacedReads> workloads = workloads(request);
        List<Row> rows = new ArrayList<>();
        List<Conclusion> findings = new ArrayList<>();
        for (PlacedReads reads : workloads) {
            int frames = framesFor(request, reads);
            int before = rows.size();
            for (int folioPages :
                    FOLIO_PAGES.stream().filter(size -> size <= frames).toList()) {
                double done = (double) rows.size() / (workloads.size() * FOLIO_PAGES.size());
                request.progress().accept(reads.name() + ", folios of " + folioPages, done);
                rows.add(measure(reads, frames, folioPages));
            }
            findings.add(conclude(rows.subList(before, rows.size())));
        }
        String method = text(
                "Read %s from an anonymous region under clock, with each size of folio. Waste is the share of the"
                        + " touched folios' pages that the workload never uses.",
                listed(workloads, PlacedReads::describe));
        return new StudyResult(method, rows, rows, figures(rows), findings);
    }

    private static List<PlacedReads> workloads(StudyRequest request) {
        String trace = request.trace();
        long seed = request.options().seed();
        return trace != null
                ? List.of(PlacedReads.of(Workload.of(trace, request.options())))
                : List.of(
                        PlacedReads.ofObjects("dense", 64, 512, 32, seed),
                        PlacedReads.ofObjects("sparse", 8192, 1, 1, seed));
    }

    private static int framesFor(StudyRequest request, PlacedReads reads) {
        List<Long> sizes = request.framesOr("50%").of(reads.distinctPages());
        if (sizes.size() > 1) {
            throw new BadInputException("this study takes one number of frames, not " + sizes.size());
        }
        long frames = sizes.getFirst();
        if (!request.frames().isEmpty() && (frames < FEWEST_FRAMES || frames > MOST_FRAMES)) {
            throw new BadInputException(
                    text("this study takes from %d to %d frames, not %d", FEWEST_FRAMES, MOST_FRAMES, frames));
        }
        return Math.clamp(frames, FEWEST_FRAMES, MOST_FRAMES);
    }

    private static Row measure(PlacedReads reads, int frames, int folioPages) {
        try (var pool = new SteppedPool(builder -> builder.frames(frames))) {
            Region region = pool.mapFolios(reads.end(), folioPages);
            reads.pages().forEach(page -> pool.access(region, page, false));
            PoolStatistics counts = pool.statistics();
            long footprint = reads.footprint(folioPages);
            return new Row(
                    reads.name(),
                    frames,
                    folioPages,
                    counts.tlbMisses(),
                    Math.max(0, 100 - percent(counts.tlbMisses(), counts.accesses())),
                    counts.faults(),
                    counts.faults() * folioPages,
                    percent(footprint - reads.distinctPages(), footprint),
                    counts.pageTableBytes());
        }
    }

    private static Conclusion conclude(List<Row> rows) {
        Row single = rows.getFirst();
        Row largest = rows.getLast();
        Row best = rows.stream().min(Comparator.comparingLong(Row::faults)).orElseThrow();
        return new Conclusion(
                single.workload(),
                true,
                text(
                        "Against single pages, folios of %d take the TLB's hits from %.1f%% to %.1f%%, cause %s faults"
                                + " and waste %.1f%% of their memory. The faults are fewest, %,d, with %s.",
                        largest.folioPages(),
                        single.tlbHitPercent(),
                        largest.tlbHitPercent(),
                        compared(largest.faults(), single.faults()),
                        largest.wastedPercent(),
                        best.faults(),
                        best.folioPages() == 1 ? "single pages" : "folios of " + best.folioPages()));
    }

    private static List<Figure> figures(List<Row> rows) {
        return List.of(
                figure(
                        "TLB hits",
                        "A line of the TLB reaches 512 folios.",
                        Axis.linear("% of accesses"),
                        rows,
                        Row::tlbHitPercent),
                figure("Faults", "Each loads a whole folio.", Axis.log("faults"), rows, Row::faults),
                figure(
                        "Wasted memory",
                        "Pages that are loaded and never used.",
                        Axis.linear("% of the folios' pages"),
                        rows,
                        Row::wastedPercent));
    }

    private static Figure figure(String title, String caption, Axis y, List<Row> rows, ToDoubleFunction<Row> value) {
        return new Figure(
                title,
                caption,
                Axis.log("pages in a folio"),
                y,
                Series.lines(rows, Row::workload, Row::folioPages, value));
    }
}
