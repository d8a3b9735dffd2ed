package io.pagelab.replay.study;

import static io.pagelab.replay.study.Words.counted;
import static io.pagelab.replay.study.Words.percent;
import static io.pagelab.replay.study.Words.text;

import io.pagelab.AddressSpace;
import io.pagelab.PoolStatistics;
import io.pagelab.Region;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.study.Figure.Axis;
import io.pagelab.replay.study.Figure.Series;
import io.pagelab.replay.study.Figure.Style;
import io.pagelab.replay.study.StudyResult.Conclusion;
import io.pagelab.replay.workload.PageSequence;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Keeps a snapshot of a region while a trace goes on writing it, as a checkpoint would, and renews it ever more often. */
final class ForkStudy implements Study {
    private static final String WORKLOAD = "zipf:pages=16384,accesses=200000,writes=0.2";
    private static final List<Integer> FORKS = List.of(1, 4, 16, 64, 256);
    private static final int MOST_PAGES = 1 << 20;

    /** {@code copiedPercent} is of the pages that as many whole copies would have copied. */
    record Row(
            int frames,
            int forks,
            long copiedByForks,
            long copiedOnWrite,
            double copiedPercent,
            double mostCopiedPercent,
            long faults,
            long writeBacks) {}

    @Override
    public String name() {
        return "fork";
    }

    @Override
    public String question() {
        return "What does a snapshot by fork cost in copies and memory, while its parent goes on writing?";
    }

    @Override
    public Set<Setting> settings() {
        return Set.of(Setting.TRACE);
    }

    @Override
    public StudyResult run(StudyRequest request) {
        Subject subject = request.subjectOr(WORKLOAD);
        try (PageSequence sequence = subject.load(request.progress())) {
            int pages = sequence.distinctPages();
            if (pages > MOST_PAGES) {
                throw new BadInputException("this study takes a trace of at most " + MOST_PAGES + " distinct pages");
            }
            List<Row> roomy = new ArrayList<>();
            List<Row> tight = new ArrayList<>();
            for (int forks : FORKS) {
                if (forks <= sequence.accesses()) {
                    request.progress().accept(counted(forks, "fork"), (double) roomy.size() / FORKS.size());
                    roomy.add(new Run(sequence, 2 * pages, forks).measure());
                    tight.add(new Run(sequence, pages, forks).measure());
                }
            }
            List<Row> rows = new ArrayList<>(roomy);
            rows.addAll(tight);
            String method = text(
                    "Played %s on a resident region under clock, with frames for it twice and once. At even intervals"
                            + " from the start, closed the last snapshot and forked a new one.",
                    subject.describe(new Subject.Size(sequence.accesses(), pages)));
            return new StudyResult(method, rows, rows, figures(roomy, tight), conclude(roomy, tight));
        }
    }

    private static List<Conclusion> conclude(List<Row> roomy, List<Row> tight) {
        Row once = roomy.getFirst();
        Row often = roomy.getLast();
        if (once.copiedOnWrite() == 0) {
            return List.of(new Conclusion("copies", false, "The trace has no write, so no page is ever copied."));
        }
        return List.of(
                new Conclusion(
                        "copies",
                        true,
                        text(
                                "The forks themselves copy %s. Writes then copy %.1f%% of the region for a snapshot"
                                        + " that lasts the whole trace, and %.1f%% for each of %d, which is %s in all.",
                                counted(
                                        roomy.stream()
                                                .mapToLong(Row::copiedByForks)
                                                .sum(),
                                        "page"),
                                once.copiedPercent(),
                                often.copiedPercent(),
                                often.forks(),
                                counted(often.copiedOnWrite(), "page"))),
                new Conclusion(
                        "pressure",
                        true,
                        text(
                                "With no frame to spare, one snapshot costs %s and %s, and %d cost %s and %s.",
                                counted(tight.getFirst().faults(), "fault"),
                                counted(tight.getFirst().writeBacks(), "write-back"),
                                often.forks(),
                                counted(tight.getLast().faults(), "fault"),
                                counted(tight.getLast().writeBacks(), "write-back"))));
    }

    private static List<Figure> figures(List<Row> roomy, List<Row> tight) {
        Axis forks = Axis.log("snapshots");
        return List.of(
                new Figure(
                        "Pages copied for one snapshot",
                        "With frames to spare. A whole copy would be 100 %.",
                        forks,
                        Axis.linear("% of the region"),
                        List.of(
                                Series.of("mean", Style.LINE, roomy, Row::forks, Row::copiedPercent),
                                Series.of("most", Style.DASHED, roomy, Row::forks, Row::mostCopiedPercent))),
                new Figure(
                        "Paging with no frame to spare",
                        "Without a snapshot there would be none.",
                        forks,
                        Axis.linear("pages"),
                        List.of(
                                Series.of("faults", Style.LINE, tight, Row::forks, Row::faults),
                                Series.of("write-backs", Style.LINE, tight, Row::forks, Row::writeBacks))));
    }

    private static final class Run {
        private final PageSequence sequence;
        private final int pages;
        private final int frames;
        private final int forks;
        private @Nullable AddressSpace snapshot;
        private int forked;
        private long copiedByForks;
        private long copiedUntilLastFork;
        private long mostCopied;

        Run(PageSequence sequence, int frames, int forks) {
            this.sequence = sequence;
            this.pages = sequence.distinctPages();
            this.frames = frames;
            this.forks = forks;
        }

        Row measure() {
            try (SteppedPool pool = new SteppedPool(builder -> builder.frames(frames))) {
                Region region = pool.mapAnonymous(pages);
                for (int page = 0; page < pages; page++) {
                    pool.access(region, page, true);
                }
                play(pool, region);
                PoolStatistics counts = pool.statistics();
                long copied = counts.copiesOnWrite() - copiedByForks;
                mostCopied = Math.max(mostCopied, counts.copiesOnWrite() - copiedUntilLastFork);
                return new Row(
                        frames,
                        forks,
                        copiedByForks,
                        copied,
                        percent(copied, (long) forks * pages),
                        percent(mostCopied, pages),
                        counts.faults() - pages,
                        counts.writeBacks());
            }
        }

        private void play(SteppedPool pool, Region region) {
            long done = 0;
            for (int index = 0; index < sequence.batchCount(); index++) {
                for (int access : sequence.batch(index)) {
                    if (done++ == forked * sequence.accesses() / forks) {
                        renewSnapshot(pool);
                    }
                    pool.access(region, PageSequence.page(access), PageSequence.isWrite(access));
                }
            }
        }

        private void renewSnapshot(SteppedPool pool) {
            if (snapshot != null) {
                snapshot.close();
            }
            long before = pool.statistics().copiesOnWrite();
            mostCopied = Math.max(mostCopied, before - copiedUntilLastFork);
            snapshot = pool.fork();
            forked++;
            copiedUntilLastFork = pool.statistics().copiesOnWrite();
            copiedByForks += copiedUntilLastFork - before;
        }
    }
}
