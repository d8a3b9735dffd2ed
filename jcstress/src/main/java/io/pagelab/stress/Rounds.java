package io.pagelab.stress;

import io.pagelab.stress.Verdict.Status;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Races tests in turn, round after round, for a given time. Each race is a JVM in the default mode. Immutable. */
public final class Rounds {
    private static final int MOST_FORKS = 100_000;

    private final Suite suite;
    private final Mode mode;
    private final int cpus;

    Rounds(Suite suite, Mode mode, int cpus) {
        this.suite = suite;
        this.mode = mode;
        this.cpus = cpus;
    }

    /** Of the shipped tests. */
    public static Rounds shipped() throws IOException {
        return new Rounds(
                Suite.of(Rounds.class),
                Mode.named(StressPlan.DEFAULT_MODE),
                Runtime.getRuntime().availableProcessors());
    }

    public List<String> tests() {
        return suite.shortNames();
    }

    /**
     * Races until the time is up or no test is left that has not failed. A race that has begun is finished, so that a
     * hang is seen. A test that had no turn is skipped.
     *
     * @param tests some of {@link #tests}, in the order of their turns
     * @param limit null for one round, however long it takes
     * @param classPathFirst comes before this JVM's class path
     * @param watcher takes the test that runs next and the verdicts so far, on the calling thread
     */
    public List<Verdict> run(
            List<String> tests,
            @Nullable Duration limit,
            List<Path> classPathFirst,
            BiConsumer<String, List<Verdict>> watcher)
            throws IOException, InterruptedException {
        List<String> round = tests.stream()
                .map(test -> suite.tests().get(tests().indexOf(test)))
                .toList();
        int rounds = limit == null ? 1 : (int) Math.ceilDiv(forksThatOutlast(limit), round.size());
        List<String> turns = Collections.nCopies(rounds, round).stream()
                .flatMap(List::stream)
                .toList();
        List<Path> first = new ArrayList<>(classPathFirst);
        first.add(suite.root());
        Predicate<Standing> inTime =
                limit == null ? _ -> true : new Deadline(limit, Math.max(1, cpus / StressPlan.ACTORS));
        return settle(HostProcess.run(new Job(turns, mode, cpus), first, standing -> {
            List<Verdict> verdicts = settle(standing.verdicts());
            watcher.accept(standing.running(), verdicts);
            return inTime.test(standing) && !verdicts.stream().allMatch(Rounds::hasFailed);
        }));
    }

    /** No fork is quicker than its samples. */
    private long forksThatOutlast(Duration limit) {
        long sampling = Math.max(1, mode.iterationTime().toMillis() * mode.iterations());
        return Math.clamp((limit.toMillis() / sampling + 1) * cpus, 1, MOST_FORKS);
    }

    private static List<Verdict> settle(List<Verdict> verdicts) {
        return verdicts.stream().map(Tally::acceptIfCutShort).toList();
    }

    private static boolean hasFailed(Verdict test) {
        return test.status() == Status.FAILED || test.status() == Status.ERROR;
    }

    /** Says no once every fork has ended that began within the limit. */
    private static final class Deadline implements Predicate<Standing> {
        private final long started = System.nanoTime();
        private final Duration limit;
        private final int atOnce;
        private int begunInTime;

        Deadline(Duration limit, int atOnce) {
            this.limit = limit;
            this.atOnce = atOnce;
            this.begunInTime = atOnce;
        }

        @Override
        public boolean test(Standing standing) {
            if (System.nanoTime() - started < limit.toNanos()) {
                begunInTime = standing.forksDone() + atOnce;
            }
            return standing.oldestRunning() < begunInTime;
        }
    }
}
