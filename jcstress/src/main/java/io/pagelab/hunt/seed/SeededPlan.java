package io.pagelab.hunt.seed;

import io.pagelab.hunt.Fork;
import io.pagelab.hunt.check.Method;
import java.io.IOException;
import java.nio.channels.ClosedByInterruptException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.Stream;

/** A checked choice of seeded faults, ready to run. One thread at a time may use it. */
public final class SeededPlan {
    private final List<Source> core;
    private final List<Seed> seeds;
    private final Map<String, Expectation> expectations;

    SeededPlan(List<Source> core, List<Seed> seeds, Map<String, Expectation> expectations) {
        this.core = core;
        this.seeds = seeds;
        this.expectations = expectations;
    }

    /**
     * Checks what the user asked for.
     *
     * @param selection ids, names, {@code mistakes}, {@code fences}, {@code cas}, or classes and methods of core, with
     *     commas between; an empty one selects all
     * @throws IllegalArgumentException if one of these selects nothing
     * @throws IOException if there is no compiler, or the build lacks core's source
     */
    public static SeededPlan of(String selection) throws IOException {
        List<String> words = selection.isBlank()
                ? Stream.of(Fault.Kind.values()).map(Fault.Kind::group).toList()
                : Stream.of(selection.split(",", -1)).map(String::strip).toList();
        List<Source> core = CoreSources.read();
        List<Seed> known = new ArrayList<>(Mistakes.ALL);
        if (!words.stream().allMatch(word -> selectsAny(known, word))) {
            try (var javac = new Javac()) {
                known.addAll(Sites.of(core, javac));
            }
        }
        for (String word : words) {
            if (!selectsAny(known, word)) {
                throw new IllegalArgumentException("there is no seeded fault '" + word + "'; give a number from 1 to "
                        + Mistakes.ALL.size() + ", a name, 'mistakes', 'fences', 'cas', or a place in core such as "
                        + "FrameWords or FrameWords.tryLock.cas1");
            }
        }
        List<Seed> chosen = known.stream()
                .filter(seed -> words.stream().anyMatch(seed::answersTo))
                .toList();
        return new SeededPlan(core, chosen, Expectation.table());
    }

    /** Of the selected faults, in the order in which they run. */
    public List<String> ids() {
        return seeds.stream().map(Seed::id).toList();
    }

    public Duration estimatedDuration() {
        return seeds.stream().map(this::estimate).reduce(Duration.ZERO, Duration::plus);
    }

    /**
     * Seeds each fault in turn, and runs its checks. However this ends, it leaves no process and no file. An
     * interrupt or a shutdown stops the run, and the result has the faults that were judged by then.
     *
     * @param randomSeed decides the checks' random choices
     * @param progress takes what is running now and the share that is done, on the calling thread
     * @throws IOException if the temporary folder cannot be written, or no JVM starts
     */
    public SeededResult run(long randomSeed, ObjDoubleConsumer<String> progress) throws IOException {
        long start = System.nanoTime();
        double whole = (double) estimatedDuration().toMillis();
        double done = 0;
        List<Fault> faults = new ArrayList<>();
        try (var nursery = new Nursery(core)) {
            var judge = new Judge(nursery, new Fork(List.of()), randomSeed);
            for (Seed seed : seeds) {
                double share = done / whole;
                faults.add(judge.judge(
                        seed, expectation(seed), check -> progress.accept(seed.name() + " against " + check, share)));
                done += (double) estimate(seed).toMillis();
            }
        } catch (InterruptedException | ClosedByInterruptException _) {
            Thread.interrupted(); // It would keep the result from being written.
        }
        progress.accept("seeded faults finished", 1);
        double seconds = Duration.ofNanos(System.nanoTime() - start).toMillis() / 1000.0;
        return SeededResult.of(randomSeed, seconds, faults, ids().subList(faults.size(), seeds.size()));
    }

    private static boolean selectsAny(List<Seed> seeds, String word) {
        return seeds.stream().anyMatch(seed -> seed.answersTo(word));
    }

    private Expectation expectation(Seed seed) {
        return expectations.getOrDefault(seed.id(), Expectation.NONE);
    }

    /** If the first check of each method catches it. */
    private Duration estimate(Seed seed) {
        return expectation(seed).checks().stream()
                .map(Method::ofCheck)
                .distinct()
                .limit(seed.kind() == Fault.Kind.MISTAKE ? Long.MAX_VALUE : 1)
                .map(method -> Duration.ofSeconds(
                        switch (method) {
                            case SCHEDULE, SCENARIO, CONTRACT -> 3;
                            case TORTURE -> 6;
                            case MODEL, STRESS -> 10;
                        }))
                .reduce(Duration.ofMillis(100), Duration::plus);
    }
}
