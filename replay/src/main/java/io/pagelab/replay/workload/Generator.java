package io.pagelab.replay.workload;

import static io.pagelab.replay.workload.Parameter.ACCESSES;
import static io.pagelab.replay.workload.Parameter.BURST;
import static io.pagelab.replay.workload.Parameter.FRESH;
import static io.pagelab.replay.workload.Parameter.MU;
import static io.pagelab.replay.workload.Parameter.PAGES;
import static io.pagelab.replay.workload.Parameter.SEED;
import static io.pagelab.replay.workload.Parameter.SHARE;
import static io.pagelab.replay.workload.Parameter.SIGMA;
import static io.pagelab.replay.workload.Parameter.SKEW;
import static io.pagelab.replay.workload.Parameter.WRITES;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.LongUnaryOperator;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;
import org.apache.commons.rng.sampling.PermutationSampler;
import org.apache.commons.rng.sampling.distribution.DiscreteSampler;
import org.apache.commons.rng.sampling.distribution.RejectionInversionZipfSampler;

/** The synthetic access patterns. */
enum Generator {
    /** The page of rank r is drawn in proportion to 1 / r^skew. */
    ZIPF,
    UNIFORM,
    /** All pages in ascending order, again and again. */
    LOOP,
    /** A Zipf hot set, interrupted by runs of consecutive pages that never come back. */
    SCAN,
    /** Stack distances follow a log-normal law. */
    LOGNORMAL;

    static List<String> names() {
        return Arrays.stream(values())
                .map(generator -> generator.name().toLowerCase(Locale.ROOT))
                .toList();
    }

    static Generator named(String name) {
        return valueOf(name.toUpperCase(Locale.ROOT));
    }

    List<Parameter> parameters() {
        return switch (this) {
            case ZIPF -> List.of(PAGES, ACCESSES, SKEW, WRITES, SEED);
            case UNIFORM, LOOP -> List.of(PAGES, ACCESSES, WRITES, SEED);
            case SCAN -> List.of(PAGES, ACCESSES, SKEW, SHARE, BURST, WRITES, SEED);
            case LOGNORMAL -> List.of(MU, SIGMA, FRESH, PAGES, ACCESSES, WRITES, SEED);
        };
    }

    /** Gives the page of each access. It must be asked for accesses 0, 1, 2 and so on, once each. */
    LongUnaryOperator pages(GeneratorSpec spec, UniformRandomProvider random) {
        int pages = spec.get(PAGES).intValue();
        return switch (this) {
            case ZIPF -> zipf(spec, random);
            case UNIFORM -> _ -> random.nextInt(pages);
            case LOOP -> access -> access % pages;
            case SCAN -> scan(spec, random);
            case LOGNORMAL -> logNormal(spec, random);
        };
    }

    private static LongUnaryOperator zipf(GeneratorSpec spec, UniformRandomProvider random) {
        int pages = spec.get(PAGES).intValue();
        // Hot pages side by side would flatter whatever exploits neighbours, such as look-around and the TLB.
        int[] pageOfRank = ArraySampler.shuffle(random, PermutationSampler.natural(pages));
        DiscreteSampler ranks =
                RejectionInversionZipfSampler.of(random, pages, spec.get(SKEW).doubleValue());
        return _ -> pageOfRank[ranks.sample() - 1];
    }

    private static LongUnaryOperator logNormal(GeneratorSpec spec, UniformRandomProvider random) {
        LogNormalDepth law =
                new LogNormalDepth(spec.get(MU).doubleValue(), spec.get(SIGMA).doubleValue());
        int mostPages = spec.isGiven(PAGES) ? spec.get(PAGES).intValue() : Integer.MAX_VALUE;
        return new LogNormalPages(law, spec.get(FRESH).doubleValue(), mostPages, random);
    }

    /** Each period is a stretch of hot accesses and then one burst. The scan's pages lie above the hot set. */
    private static LongUnaryOperator scan(GeneratorSpec spec, UniformRandomProvider random) {
        LongUnaryOperator hotSet = zipf(spec, random);
        long firstScanned = spec.get(PAGES).longValue();
        long burst = spec.get(BURST).longValue();
        // A share of 0 rounds to the longest period, whose burst is never reached.
        long period = Math.round(burst / spec.get(SHARE).doubleValue());
        return access -> {
            long intoBurst = access % period - (period - burst);
            return intoBurst < 0 ? hotSet.applyAsLong(access) : firstScanned + access / period * burst + intoBurst;
        };
    }
}
