package io.pagelab.bench.performance;

import static io.pagelab.bench.cache.CacheSettings.ALL_RESIDENT;
import static io.pagelab.bench.performance.Work.Side.MAPPED;
import static io.pagelab.bench.performance.Work.Side.MUNINN;
import static io.pagelab.bench.performance.Work.Side.PAGELAB;
import static io.pagelab.bench.performance.Work.Side.RAW;

import io.pagelab.bench.fork.Timing;
import io.pagelab.bench.performance.Chapter.Exhibit;
import io.pagelab.bench.performance.Matches.Entrant;
import io.pagelab.bench.performance.Matches.Row;
import io.pagelab.bench.performance.Work.Side;
import io.pagelab.bench.performance.Work.Source;
import io.pagelab.bench.suite.FaultProfiler;
import io.pagelab.report.view.Numbers;
import io.pagelab.report.view.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The speeds that the pool is held to. */
record Targets(List<Source> sources, Timing timing) implements Chapter {
    private static final int PRESSED = 10;
    private static final int CROWD = 8;

    @Override
    public void measureRound(Matches matches) throws IOException, InterruptedException {
        for (Source source : sources) {
            matches.play(new Work("read", ALL_RESIDENT, source), timing, List.of(PAGELAB, MUNINN, RAW));
            matches.play(new Work("write", ALL_RESIDENT, source), timing, List.of(PAGELAB, MUNINN));
            for (Work work : pressed(source)) {
                matches.playAll(
                        timing,
                        List.of(
                                new Entrant(work, PAGELAB, List.of(1, 2, CROWD)),
                                new Entrant(work, MUNINN, Matches.THREADS),
                                new Entrant(work, MAPPED, Matches.THREADS)));
            }
            matches.play(new Work("scan", PRESSED, source), timing, List.of(PAGELAB, MUNINN));
        }
    }

    @Override
    public List<Exhibit> exhibits(Matches matches) {
        List<Comparison> peers = new ArrayList<>();
        List<Comparison> mapped = new ArrayList<>();
        List<Comparison> scaling = new ArrayList<>();
        List<List<String>> misses = new ArrayList<>();
        for (Source source : sources) {
            Work read = new Work("read", ALL_RESIDENT, source);
            peers.addAll(matches.compareSpeeds(read, PAGELAB, MUNINN, Target.atLeast(2)));
            peers.addAll(matches.compareSpeeds(read, PAGELAB, RAW, Target.atLeast(0.6)));
            peers.addAll(matches.compareSpeeds(
                    new Work("write", ALL_RESIDENT, source), PAGELAB, MUNINN, Target.atLeast(1.5)));
            scaling.add(
                    matches.compareSpeeds(new Row(read, PAGELAB, 2), new Row(read, PAGELAB, 1), Target.atLeast(1.8)));
            for (Work work : pressed(source)) {
                peers.addAll(matches.compareSpeeds(work, PAGELAB, MUNINN, Target.atLeast(1.2)));
                mapped.addAll(matches.compareSpeeds(work, MAPPED, MUNINN, Target.atLeast(3)));
                scaling.add(matches.compareSpeeds(
                        new Row(work, PAGELAB, CROWD), new Row(work, PAGELAB, 2), Target.atLeast(0.8)));
                misses.add(misses(matches, work));
            }
            Work scan = new Work("scan", PRESSED, source);
            peers.addAll(matches.compareSpeeds(scan, PAGELAB, MUNINN, Target.atLeast(1.5)));
            misses.add(misses(matches, scan));
        }
        return List.of(
                new Exhibit("Throughput", "Million operations a second, with the file store.", peers),
                new Exhibit(
                        "Misses",
                        "Pages read from the file for each operation above. They decide much of the speed under pressure.",
                        new Table(
                                List.of("Work", "Keys", "pagelab, 1 thread", "muninn, 1", "pagelab, 2", "muninn, 2"),
                                2,
                                misses)),
                new Exhibit(
                        "The mapped store",
                        "Million operations a second. This is not like for like: pagelab copies from a mapping, while"
                                + " Muninn still makes a system call for each page.",
                        mapped),
                new Exhibit(
                        "Threads",
                        "Million operations a second, of pagelab against itself in the same JVM. The target for eight"
                                + " threads is meant for two cores.",
                        scaling));
    }

    private static List<Work> pressed(Source source) {
        return List.of(new Work("read", PRESSED, source), new Work("mixed", PRESSED, source));
    }

    private static List<String> misses(Matches matches, Work work) {
        List<String> cells = new ArrayList<>(List.of(work.title(), work.source().name()));
        for (int threads : Matches.THREADS) {
            for (Side side : List.of(PAGELAB, MUNINN)) {
                Double mean = Matches.mean(matches.medians(new Row(work, side, threads), FaultProfiler.MISS_RATIO));
                cells.add(Numbers.orNone(mean, ratio -> Numbers.fixed(ratio, 3)));
            }
        }
        return cells;
    }
}
