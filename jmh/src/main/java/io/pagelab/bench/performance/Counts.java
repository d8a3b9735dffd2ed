package io.pagelab.bench.performance;

import static io.pagelab.bench.cache.CacheSettings.ALL_RESIDENT;
import static io.pagelab.bench.performance.Work.Side.MAPPED;
import static io.pagelab.bench.performance.Work.Side.PAGELAB;

import io.pagelab.PagePool;
import io.pagelab.bench.count.Allocation;
import io.pagelab.bench.count.Lines;
import io.pagelab.bench.count.Load;
import io.pagelab.bench.count.Trials;
import io.pagelab.bench.performance.Chapter.Exhibit;
import io.pagelab.bench.performance.Work.Side;
import io.pagelab.config.PoolKeys;
import io.pagelab.report.view.Numbers;
import io.pagelab.report.view.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** What is counted and not timed. */
final class Counts implements Chapter {
    private static final int PAGES = 16_384;
    private static final int FEW_PAGES = 4096;
    private static final int ACCESSES = 100_000;
    private static final int PAGES_OF_SMALL_POOL = 10_000;
    private static final int ACCESSES_PER_PAGE = 3;
    private static final int PRESSED = 10;
    private static final Target GROWTH = Target.atMost(1.5);

    /** An assumption: about what large servers take to pass a line between distant cores. */
    private static final double HANDOVER_NANOS = 100;

    private static final double NANOS_PER_MICRO = 1e3;

    private record Case(String title, int resident, int writePercent) {
        Load load(int pages) {
            return new Load(zipf(pages), ACCESSES, resident, writePercent);
        }
    }

    private static final List<Case> CASES = List.of(
            new Case("read, all resident", ALL_RESIDENT, 0),
            new Case("write, all resident", ALL_RESIDENT, 100),
            new Case("read, 10 % resident", PRESSED, 0),
            new Case("mixed, 10 % resident", PRESSED, 20));

    private final List<Exhibit> exhibits = new ArrayList<>();

    @Override
    public boolean isNoisy() {
        return false;
    }

    @Override
    public void measureRound(Matches matches) throws IOException, InterruptedException {
        matches.tell("allocation");
        exhibits.add(allocation());
        matches.tell("reclaim work");
        Trials trials = Trials.open();
        exhibits.add(reclaim(trials));
        matches.tell("shared lines");
        exhibits.add(sharing(Trials.openSeeingEveryAccess()));
        matches.tell("CAS retries");
        exhibits.add(retries(trials));
    }

    @Override
    public List<Exhibit> exhibits(Matches matches) {
        return exhibits;
    }

    private static Exhibit allocation() throws IOException, InterruptedException {
        List<List<String>> rows = new ArrayList<>();
        for (Case work : CASES) {
            Load load = work.load(FEW_PAGES);
            for (Side side : work.resident() == ALL_RESIDENT ? List.of(PAGELAB) : List.of(PAGELAB, MAPPED)) {
                stopIfInterrupted();
                Allocation lap = Allocation.of(load, side.store());
                rows.add(List.of(
                        work.title(),
                        side.store(),
                        Numbers.whole(lap.operations()),
                        Numbers.whole(lap.faults()),
                        Numbers.whole(lap.bytes()),
                        "0",
                        lap.bytes() == 0 ? "met" : "missed"));
            }
        }
        return new Exhibit(
                "Allocation",
                "Heap bytes in all, of one thread and the pool's own threads, in the best of up to six laps of Zipf over 16 MiB.",
                new Table(List.of("Work", "Store", "Operations", "Faults", "Bytes", "Target", "Verdict"), 2, rows));
    }

    private static Exhibit reclaim(Trials trials) throws InterruptedException {
        var small = new Load(zipf(PAGES_OF_SMALL_POOL), ACCESSES_PER_PAGE * PAGES_OF_SMALL_POOL, PRESSED, 20);
        var large = new Load(zipf(10 * PAGES_OF_SMALL_POOL), ACCESSES_PER_PAGE * 10 * PAGES_OF_SMALL_POOL, PRESSED, 20);
        List<List<String>> rows = new ArrayList<>();
        for (String policy : Stream.concat(Stream.of(PoolKeys.DEFAULT_POLICY), PagePool.policies().stream())
                .distinct()
                .toList()) {
            stopIfInterrupted();
            double before = trials.examinedPerEviction(policy, small);
            double after = trials.examinedPerEviction(policy, large);
            rows.add(List.of(
                    policy + (rows.isEmpty() ? " (the default)" : ""),
                    Numbers.fixed(before, 2),
                    Numbers.fixed(after, 2),
                    Numbers.fixed(after / before, 2),
                    GROWTH.text(),
                    GROWTH.isMetBy(after / before) ? "met" : "missed"));
        }
        return new Exhibit(
                "Reclaim work as the pool grows",
                "Frames examined for each evicted page: those whose use or state the policy asked about, and victims"
                        + " that it chose unasked. The work is mixed, on Zipf keys over ten times the pool, in virtual"
                        + " time, so the counts are exact. Entries that a walk of mglru passes over are not frames.",
                new Table(
                        List.of(
                                "Policy",
                                Numbers.whole(small.frames()) + " frames",
                                Numbers.whole(large.frames()) + " frames",
                                "Growth",
                                "Target",
                                "Verdict"),
                        1,
                        rows));
    }

    private static Exhibit sharing(Trials trials) throws IOException, InterruptedException {
        List<List<String>> rows = new ArrayList<>();
        for (Case work : CASES) {
            stopIfInterrupted();
            Trials.Sharing counts = trials.share(work.load(PAGES), Lines.MOST_CORES);
            rows.add(List.of(
                    work.title(),
                    counts.busiestWriter().isEmpty() ? Numbers.NONE : counts.busiestWriter(),
                    Numbers.rounded(counts.sharedWrites()),
                    counts.faults() == 0 ? Numbers.NONE : Numbers.rounded(counts.sharedWrites() / counts.faults()),
                    Numbers.rounded(counts.busiestLine()),
                    counts.busiestLine() == 0
                            ? "no limit"
                            : Numbers.rounded(NANOS_PER_MICRO / HANDOVER_NANOS / counts.busiestLine())));
        }
        return new Exhibit(
                "Writes to shared lines, and a prediction for 64 cores",
                "One thread plays 63 handles and the reclaimer in turn, each as a core of its own, on Zipf over 64 MiB. A write"
                        + " is shared if another core has used its cache line since this one last wrote it. An object"
                        + " counts as one line; bulk copies and the kernel are not seen. The last column is a prediction,"
                        + " not a measurement: if passing a line on takes " + Numbers.rounded(HANDOVER_NANOS)
                        + " ns, the busiest line allows no more million operations a second than this, however many cores"
                        + " there are. Where no line is shared, speed should grow with the cores until memory limits it.",
                new Table(
                        List.of(
                                "Work",
                                "Busiest line is in",
                                "Per operation",
                                "Per fault",
                                "On the busiest line",
                                "Predicted limit"),
                        2,
                        rows));
    }

    private static Exhibit retries(Trials trials) throws IOException, InterruptedException {
        List<List<String>> rows = new ArrayList<>();
        for (Case work : CASES) {
            Load load = work.load(FEW_PAGES);
            Trials.Swaps two = trials.race(load, 2);
            Trials.Swaps eight = trials.race(load, 8);
            rows.add(List.of(
                    work.title(),
                    Numbers.rounded(two.tried()),
                    Numbers.rounded(two.failed()),
                    Numbers.rounded(eight.failed())));
        }
        return new Exhibit(
                "CAS retries",
                "Compare-and-sets for each operation of real threads on Zipf over 16 MiB, and those that failed. A failure needs two threads"
                        + " running at once, so expect about as many times more as there are more other cores, until the"
                        + " limit above is reached. That too is a prediction.",
                new Table(List.of("Work", "Tried, 2 threads", "Failed, 2 threads", "Failed, 8 threads"), 1, rows));
    }

    private static String zipf(int pages) {
        return "zipf:skew=0.99,pages=" + pages;
    }

    private static void stopIfInterrupted() throws InterruptedException {
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
    }
}
