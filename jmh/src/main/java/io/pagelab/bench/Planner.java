package io.pagelab.bench;

import static io.pagelab.bench.cache.CacheSettings.ALL_RESIDENT;
import static java.util.Objects.requireNonNullElse;

import io.pagelab.PagePool;
import io.pagelab.bench.cache.CacheSettings;
import io.pagelab.bench.cache.Implementation;
import io.pagelab.bench.cache.PagelabImplementation;
import io.pagelab.bench.cache.Tuning;
import io.pagelab.bench.fork.ForkJob;
import io.pagelab.bench.fork.Timing;
import io.pagelab.bench.profile.AsyncProfiler;
import io.pagelab.bench.suite.Benchmarks;
import io.pagelab.bench.suite.Keys;
import io.pagelab.bench.suite.Variant;
import io.pagelab.config.Key;
import io.pagelab.config.PoolKeys;
import io.pagelab.replay.input.BadInputException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks one {@link BenchRequest} and spells it out as forks. */
final class Planner {
    private static final String MUNINN = "muninn";
    private static final String MUNINN_IS_OPT_IN =
            "it is GPL, so only a build with -Pmuninn has it (see PAGELAB_MUNINN)";
    private static final int MOST_THREADS = 4096;
    private static final int MOST_REPEATS = 10_000;
    private static final Duration LONGEST_ITERATION = Duration.ofHours(1);

    /** Below this, or below two a thread, a pool does little but wait for a frame. */
    private static final int FEWEST_FRAMES = 8;

    private final BenchRequest request;
    private final Preset preset;
    private final String workload;
    private final List<String> notes = new ArrayList<>();

    Planner(BenchRequest request) {
        this.request = request;
        this.preset = request.preset;
        this.workload = requireNonNullElse(request.workload, Keys.DEFAULT_WORKLOAD);
    }

    BenchPlan plan() {
        List<String> benchmarks =
                request.benchmarks == null ? preset.benchmarks() : Selection.benchmarks(request.benchmarks);
        List<Implementation> implementations = implementations();
        Map<String, List<String>> policies = policiesByReclaimer();
        String store = store(implementations);
        List<Integer> threads = orElse(request.threads, preset.threads(request.cores)).stream()
                .sorted()
                .toList();
        request.threads.forEach(count -> requireWithin("a thread count", count, 1, MOST_THREADS));
        request.residentShares.forEach(share -> requireWithin("a resident share", share, 1, ALL_RESIDENT));
        checkRepeats();
        if (request.profile != null) {
            requireKnown("event", request.profile, AsyncProfiler.EVENTS);
        }
        noteUnusedSettings();
        noteCaveats(benchmarks, implementations);

        // Last, since a long trace takes seconds to read.
        Keys keys = keys();
        List<Integer> shares = residentShares(keys.pages(), threads.getLast());
        List<Variant> variants = Benchmarks.MICRO.containsAll(benchmarks)
                ? List.of()
                : variants(shares, implementations, policies, store, keys.pages());
        UnaryOperator<Duration> roundAtIterationTime =
                time -> BenchPlan.estimate(round(benchmarks, variants, threads, time), keys);
        Duration time = requireNonNullElse(request.iterationTime, preset.iterationTime(roundAtIterationTime));
        int forks = requireNonNullElse(request.forks, preset.forks(roundAtIterationTime.apply(time)));
        return new BenchPlan(keys, round(benchmarks, variants, threads, time), forks, request.profile, notes);
    }

    private List<ForkJob> round(List<String> benchmarks, List<Variant> variants, List<Integer> threads, Duration time) {
        Timing timing = new Timing(
                requireNonNullElse(request.warmups, Preset.WARMUPS),
                requireNonNullElse(request.iterations, Preset.ITERATIONS),
                time);
        return benchmarks.stream()
                .flatMap(benchmark -> (Benchmarks.MICRO.contains(benchmark)
                                ? Stream.of(Variant.MICRO)
                                : variants.stream())
                        .map(variant -> new ForkJob(benchmark, variant, threads, timing)))
                .toList();
    }

    private List<Implementation> implementations() {
        List<String> installed =
                Implementation.installed().stream().map(Implementation::name).toList();
        List<String> names = new ArrayList<>(orElse(request.implementations, preset.implementations()));
        if (!installed.contains(MUNINN) && names.remove(MUNINN)) {
            if (!request.implementations.isEmpty()) {
                throw new BadInputException("muninn is not on the class path: " + MUNINN_IS_OPT_IN);
            }
            notes.add("muninn is left out: " + MUNINN_IS_OPT_IN + ".");
        }
        names.forEach(name -> requireKnown("implementation", name, installed));
        return names.stream()
                .map(name -> Implementation.named(name).orElseThrow())
                .toList();
    }

    private Map<String, List<String>> policiesByReclaimer() {
        List<String> named = orElse(
                request.policies, request.config.find(PoolKeys.POLICY).stream().toList());
        named.forEach(policy -> requireKnown("policy", policy, PagePool.policies()));
        String usual = request.config.find(PoolKeys.RECLAIMER).orElse(Tuning.DEFAULT.reclaimer());
        Map<String, List<String>> policies = new LinkedHashMap<>();
        for (String reclaimer : orElse(request.reclaimers, List.of(usual))) {
            requireKnown("reclaimer", reclaimer, PagePool.reclaimers());
            policies.put(reclaimer, Pairings.policiesFor(reclaimer, named, preset, notes));
        }
        return policies;
    }

    private void noteUnusedSettings() {
        Stream.of(PoolKeys.FRAMES, PoolKeys.MEMORY, PoolKeys.PAGE_SIZE)
                .map(Key::name)
                .filter(request.config.keys()::contains)
                .forEach(key -> notes.add("The setting " + key + " of " + request.config
                        + " is not used: pages are 4 KiB, and the resident share decides how many fit."));
    }

    private void noteCaveats(List<String> benchmarks, List<Implementation> implementations) {
        for (Implementation implementation : implementations) {
            benchmarks.forEach(benchmark -> implementation.caveat(benchmark).ifPresent(notes::add));
        }
        if (benchmarks.stream().anyMatch(Benchmarks.MICRO::contains)) {
            notes.add("A microbenchmark has no peers and sets up its own pool: only the threads and the timing apply.");
        }
    }

    private String store(List<Implementation> implementations) {
        String store = requireNonNullElse(
                request.store, request.config.find(PoolKeys.STORE).orElse(PagelabImplementation.FILE_STORE));
        requireKnown("store", store, PagePool.stores());
        for (Implementation peer : implementations) {
            if (!store.equals(PagelabImplementation.FILE_STORE)
                    && peer.limitsMemory()
                    && !peer.name().equals(PagelabImplementation.NAME)) {
                notes.add("Only pagelab uses the " + store + " store; " + peer.name()
                        + " keeps its file, so faults do not cost the same.");
            }
        }
        return store;
    }

    private void checkRepeats() {
        requireWithin("the number of forks", request.forks, 1, MOST_REPEATS);
        requireWithin("the number of iterations", request.iterations, 1, MOST_REPEATS);
        requireWithin("the number of warm-ups", request.warmups, 0, MOST_REPEATS);
        Duration time = request.iterationTime;
        if (time != null && (time.compareTo(Duration.ofMillis(1)) < 0 || time.compareTo(LONGEST_ITERATION) > 0)) {
            throw new BadInputException("the time of an iteration must be from a millisecond to an hour");
        }
    }

    private Keys keys() {
        Keys keys = Keys.draw(workload, request.workloadOptions, preset.mostPages());
        keys.requireRoom();
        if (keys.isCutShort()) {
            notes.add("Only the first " + keys.accesses() + " accesses of the workload are used: the limits are "
                    + Keys.MOST_ACCESSES + " accesses and " + preset.mostPages() + " distinct pages.");
        }
        return keys;
    }

    private List<Integer> residentShares(int pages, int threads) {
        int needed = Math.max(FEWEST_FRAMES, 2 * threads);
        List<Integer> shares = new ArrayList<>();
        for (int share : orElse(request.residentShares, Preset.RESIDENT_SHARES)) {
            int frames = CacheSettings.framesFor(pages, share);
            String shortage = share + " % of the workload's " + pages + " pages is " + frames + " frames, and at least "
                    + needed + " are needed";
            if (share == ALL_RESIDENT || frames >= needed) {
                shares.add(share);
            } else if (request.residentShares.isEmpty()) {
                notes.add("A resident share is left out: " + shortage + ".");
            } else {
                throw new BadInputException(shortage);
            }
        }
        return shares;
    }

    private List<Variant> variants(
            List<Integer> shares,
            List<Implementation> implementations,
            Map<String, List<String>> policies,
            String store,
            int pages) {
        List<Variant> variants = new ArrayList<>();
        for (int share : shares) {
            for (Implementation implementation : implementations) {
                String name = implementation.name();
                if (name.equals(PagelabImplementation.NAME)) {
                    policies.forEach((reclaimer, itsPolicies) -> {
                        for (String policy : preset.policiesAt(share, itsPolicies)) {
                            Tuning tuning = Rehearsal.tune(reclaimer, policy, request.config, pages, share);
                            variants.add(new Variant(name, share, policy, store, workload, tuning));
                        }
                    });
                } else if (implementation.limitsMemory() || share == ALL_RESIDENT) {
                    variants.add(new Variant(name, share, Variant.NONE, Variant.NONE, workload));
                }
            }
        }
        for (Implementation implementation : implementations) {
            if (!implementation.limitsMemory() && !shares.equals(List.of(ALL_RESIDENT))) {
                String remark = implementation.name() + " has no memory limit, so it runs at 100 % resident only";
                if (variants.isEmpty()) {
                    throw new BadInputException(remark);
                }
                notes.add(remark + ".");
            }
        }
        return variants;
    }

    private static <T> List<T> orElse(List<T> chosen, List<T> standard) {
        return chosen.isEmpty() ? standard : chosen;
    }

    private static void requireKnown(String kind, String name, Collection<String> choices) {
        if (!choices.contains(name)) {
            throw BadInputException.unknown(kind, name, choices);
        }
    }

    private static void requireWithin(String what, @Nullable Integer value, int least, int most) {
        if (value != null && (value < least || value > most)) {
            throw new BadInputException(what + " must be from " + least + " to " + most + ", not " + value);
        }
    }
}
