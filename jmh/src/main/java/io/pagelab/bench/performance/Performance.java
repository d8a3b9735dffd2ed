package io.pagelab.bench.performance;

import io.pagelab.bench.fork.Timing;
import io.pagelab.bench.performance.Chapter.Exhibit;
import io.pagelab.bench.performance.Work.Source;
import io.pagelab.bench.suite.Keys;
import io.pagelab.config.PoolKeys;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.workload.WorkloadOptions;
import io.pagelab.report.result.Machine;
import io.pagelab.report.view.Numbers;
import io.pagelab.report.view.Section;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/** One run of the performance page. For one thread. */
public final class Performance {
    /** The chapters in their order, and the share of the time that each may take. */
    private static final Map<String, Double> SHARES = new LinkedHashMap<>();

    static {
        SHARES.put("targets", 0.42);
        SHARES.put("latency", 0.09);
        SHARES.put("peers", 0.11);
        SHARES.put("large", 0.26);
        SHARES.put("micro", 0.07);
        SHARES.put("counts", 0.05);
    }

    public static final List<String> CHAPTERS = List.copyOf(SHARES.keySet());

    /** Fewer give an interval that says nothing. */
    private static final int FEWEST_ROUNDS = 3;

    private static final int MOST_ROUNDS = 1000;
    private static final int FEWEST_PAGES = 160;
    private static final int WARMUPS = 2;
    private static final int ITERATIONS = 5;

    /**
     * What to measure, and for how long.
     *
     * @param chapters empty for all
     * @param trace measured beside Zipf; null for none
     * @param largeBytes the size of the large data set
     * @param budget for the whole page, of which each chapter has its share
     * @param rounds null for as many as fit
     * @param turn the length of one iteration
     * @param page the file to rewrite after every round; null for none
     */
    public record Request(
            List<String> chapters,
            @Nullable String trace,
            WorkloadOptions options,
            long largeBytes,
            Duration budget,
            @Nullable Integer rounds,
            Duration turn,
            @Nullable Path page) {}

    /** The tables and ratios. {@code failures} names the forks that failed; the rows of the others hold. */
    public record Result(List<Section> sections, List<Comparison> comparisons, List<String> failures) {}

    private final Request request;
    private final Map<String, Chapter> chapters = new LinkedHashMap<>();
    private final @Nullable Page page;
    private final Result result = new Result(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());

    /** Draws the keys, and throws {@link BadInputException} for whatever cannot be used. Nothing is forked. */
    public Performance(Request request) {
        this.request = request;
        check(request);
        List<Source> sources = new ArrayList<>(List.of(source("Zipf 0.99", Keys.DEFAULT_WORKLOAD)));
        if (request.trace() != null) {
            sources.add(source(Page.nameOf(request.trace()), request.trace()));
        }
        for (String name : CHAPTERS) {
            if (request.chapters().isEmpty() || request.chapters().contains(name)) {
                chapters.put(name, chapter(name, sources));
            }
        }
        page = request.page() == null ? null : new Page(request.page());
    }

    public Duration estimatedDuration() {
        return chapters.keySet().stream().map(this::allowance).reduce(Duration.ZERO, Duration::plus);
    }

    /** Call it once. {@code progress} takes what is running now and the share that is done. */
    public Result run(ObjDoubleConsumer<String> progress) throws IOException, InterruptedException {
        long start = System.nanoTime();
        long deadline = start;
        for (Map.Entry<String, Chapter> chapter : chapters.entrySet()) {
            String name = chapter.getKey();
            // What one chapter leaves of its time goes to the next.
            deadline += allowance(name).toNanos();
            Consumer<String> doing = what -> progress.accept(
                    name + ", " + what,
                    Math.min(
                            1,
                            (double) (System.nanoTime() - start)
                                    / estimatedDuration().toNanos()));
            doing.accept("starting");
            try (var matches = new Matches(result.failures(), doing)) {
                for (Exhibit exhibit : measure(name, chapter.getValue(), matches, deadline)) {
                    result.sections()
                            .add(new Section(exhibit.title(), exhibit.introduction(), List.of(exhibit.table())));
                    result.comparisons().addAll(exhibit.comparisons());
                }
            }
        }
        return result;
    }

    /** Only the clock ends the rounds, never what they show. */
    private List<Exhibit> measure(String name, Chapter chapter, Matches matches, long deadline)
            throws IOException, InterruptedException {
        for (int done = 1; ; done++) {
            long begun = System.nanoTime();
            chapter.measureRound(matches);
            matches.nextRound();
            List<Exhibit> exhibits = chapter.exhibits(matches);
            if (page != null) {
                page.replace(name, exhibits, circumstances(name, chapter.isNoisy() ? done : 0));
            }
            long now = System.nanoTime();
            boolean isLast = request.rounds() != null
                    ? done == request.rounds()
                    : done == MOST_ROUNDS || (done >= FEWEST_ROUNDS && deadline - now < now - begun);
            if (isLast || !chapter.isNoisy()) {
                return exhibits;
            }
        }
    }

    private Chapter chapter(String name, List<Source> sources) {
        var timing = new Timing(WARMUPS, ITERATIONS, request.turn());
        return switch (name) {
            case "targets" -> new Targets(sources, timing);
            case "latency" -> new Latency(sources, timing);
            case "peers" -> Peers.others(sources.getFirst(), timing);
            case "large" ->
                Peers.large(
                        source(
                                "Zipf 0.99, " + Numbers.whole(request.largeBytes() >> 20) + " MiB",
                                Keys.dataSet(request.largeBytes())),
                        // A tenth of it takes a few hundred thousand faults to fill.
                        new Timing(2 * WARMUPS, ITERATIONS, request.turn()));
            case "micro" -> new Micro(sources.getFirst(), timing);
            default -> new Counts();
        };
    }

    private Source source(String name, String workload) {
        Keys keys = Keys.draw(workload, request.options());
        keys.requireRoom();
        if (keys.pages() < FEWEST_PAGES) {
            throw new BadInputException(
                    name + " has " + keys.pages() + " distinct pages; a tenth of them must give eight"
                            + " threads two frames each, so " + FEWEST_PAGES + " are needed");
        }
        return new Source(keys.isCutShort() ? "the start of " + name : name, workload, keys);
    }

    private Duration allowance(String chapter) {
        return Duration.ofNanos((long) (request.budget().toNanos() * SHARES.getOrDefault(chapter, 0.0)));
    }

    private String circumstances(String chapter, int rounds) {
        Machine machine = Machine.current();
        String effort = rounds == 0
                ? ""
                : " in " + Numbers.counted(rounds, "round") + " of " + ITERATIONS + " timed iterations of "
                        + request.turn().toMillis() + " ms";
        return "Measured by `pagelab performance " + chapter + "` on " + LocalDate.now(ZoneOffset.UTC) + effort + ": "
                + machine.cpu() + ", " + Numbers.counted(machine.cores(), "core") + ", " + (machine.memoryBytes() >> 30)
                + " GiB, " + machine.os() + ", " + machine.jdk() + "; policy `" + PoolKeys.DEFAULT_POLICY + "`.";
    }

    private static void check(Request request) {
        for (String name : request.chapters()) {
            if (!CHAPTERS.contains(name)) {
                throw BadInputException.unknown("section", name, CHAPTERS);
            }
        }
        if (request.rounds() != null && (request.rounds() < 1 || request.rounds() > MOST_ROUNDS)) {
            throw new BadInputException("the rounds must be from 1 to " + MOST_ROUNDS + ", not " + request.rounds());
        }
        if (request.turn().toMillis() < 1 || request.turn().toMinutes() >= 1) {
            throw new BadInputException("the time of an iteration must be at least a millisecond and under a minute");
        }
        if (request.budget().toMinutes() < 1 || request.budget().toDays() >= 1) {
            throw new BadInputException("the minutes must be at least 1, and under a day");
        }
    }
}
