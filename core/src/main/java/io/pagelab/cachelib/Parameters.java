package io.pagelab.cachelib;

import io.pagelab.config.Config;
import io.pagelab.config.Key;
import io.pagelab.frame.Bank;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** CacheLib's settings, under its own names and with its defaults. Immutable. */
final class Parameters {
    private static final int MAX_BATCH = 1000;
    private static final int MAX_INTERVAL_MILLIS = 3_600_000;

    static final Key<List<Layout.Tier>> TIERS = new Key<>("cachelib.tiers", Layout.Tier::parse).list();
    static final Key<List<Layout.SizeClass>> CLASSES = new Key<>("cachelib.classes", Layout.SizeClass::parse).list();
    static final Key<Boolean> BACKGROUND_EVICTION = Key.flag("cachelib.backgroundEviction");
    static final Key<Integer> SEED = Key.integer("cachelib.seed", 0, Integer.MAX_VALUE);
    static final Key<Boolean> DISABLE_EVICTION_TO_MEMORY = Key.flag("cachelib.disableEvictionToMemory");
    static final CrewKeys EVICTORS = CrewKeys.of("backgroundEvictorIntervalMilSec", "evictorThreads", "Eviction");
    static final CrewKeys PROMOTERS = CrewKeys.of("backgroundPromoterIntervalMilSec", "promoterThreads", "Promotion");
    static final Key<Integer> HOTNESS = Key.integer("cachelib.maxEvictionPromotionHotness", 1, 10_000);
    static final Key<Double> LOW = Key.percent("cachelib.lowEvictionAcWatermark");
    static final Key<Double> HIGH = Key.percent("cachelib.highEvictionAcWatermark");
    static final Key<Double> PROMOTION = Key.percent("cachelib.promotionAcWatermark");
    static final Key<Boolean> DUPLICATES = new Key<>("cachelib.numDuplicateElements", Parameters::noneOrAll);
    static final Key<Double> MAX_ALLOCATION = Key.percent("cachelib.maxAcAllocationWatermark");
    static final Key<Double> MIN_ALLOCATION = Key.percent("cachelib.minAcAllocationWatermark");
    static final Key<Double> TOP_TIER_EVICTION = Key.percent("cachelib.acTopTierEvictionWatermark");
    static final Key<Long> SIZE_THRESHOLD = Key.bytes("cachelib.sizeThresholdPolicy");
    static final Key<Double> TOP_TIER_CHANCE = Key.percent("cachelib.defaultTierChancePercentage");
    static final Key<List<Integer>> INSERTION_POINT =
            Key.integer("cachelib.lruInsertionPointSpec", 0, 2).list();
    static final Key<List<Double>> USEFUL_CHANCE =
            Key.percent("cachelib.markUsefulChance").list();

    static final List<Key<?>> KEYS = List.of(
            TIERS,
            CLASSES,
            BACKGROUND_EVICTION,
            SEED,
            DISABLE_EVICTION_TO_MEMORY,
            EVICTORS.interval,
            EVICTORS.threads,
            EVICTORS.minBatch,
            EVICTORS.maxBatch,
            PROMOTERS.interval,
            PROMOTERS.threads,
            PROMOTERS.minBatch,
            PROMOTERS.maxBatch,
            HOTNESS,
            LOW,
            HIGH,
            PROMOTION,
            DUPLICATES,
            MAX_ALLOCATION,
            MIN_ALLOCATION,
            TOP_TIER_EVICTION,
            SIZE_THRESHOLD,
            TOP_TIER_CHANCE,
            INSERTION_POINT,
            USEFUL_CHANCE);

    /** The settings that evictors and promoters each have. */
    record CrewKeys(Key<Integer> interval, Key<Integer> threads, Key<Integer> minBatch, Key<Integer> maxBatch) {
        private static CrewKeys of(String interval, String threads, String work) {
            return new CrewKeys(
                    Key.integer("cachelib." + interval, 1, MAX_INTERVAL_MILLIS),
                    Key.integer("cachelib." + threads, 1, Layout.MAX_BANKS),
                    Key.integer("cachelib.min" + work + "Batch", 1, MAX_BATCH),
                    Key.integer("cachelib.max" + work + "Batch", 10, MAX_BATCH));
        }
    }

    private final Config config;

    Parameters(Config config) {
        this.config = config;
    }

    boolean evictsInBackground() {
        return config.get(BACKGROUND_EVICTION, true);
    }

    boolean demotes() {
        return !config.get(DISABLE_EVICTION_TO_MEMORY, false);
    }

    boolean allowsDuplicates() {
        return config.get(DUPLICATES, false);
    }

    int hotness() {
        return config.get(HOTNESS, 60);
    }

    /** {@code banks} is how many the settings ask for. */
    Crew.Terms crew(CrewKeys keys, int banks) {
        int threads = config.get(keys.threads, 1);
        if (threads > banks) {
            throw new IllegalArgumentException(keys.threads.name() + " (" + threads
                    + ") must not exceed the number of classes in all tiers together (" + banks + ")");
        }
        var sizes = new BatchSizes(config.get(keys.minBatch, 5), config.get(keys.maxBatch, 40));
        require(sizes.min() <= sizes.max(), keys.minBatch, sizes.min(), "not exceed", keys.maxBatch, sizes.max());
        return new Crew.Terms(threads, TimeUnit.MILLISECONDS.toNanos(config.get(keys.interval, 10)), sizes);
    }

    Levels.Percentages watermarks() {
        double low = config.get(LOW, 2.0);
        double promotion = config.get(PROMOTION, 4.0);
        double high = config.get(HIGH, 5.0);
        require(low < high, LOW, low, "be below", HIGH, high);
        require(low < promotion, LOW, low, "be below", PROMOTION, promotion);
        return new Levels.Percentages(low, promotion, high);
    }

    Placement placement() {
        double min = config.get(MIN_ALLOCATION, 0.0);
        double max = config.get(MAX_ALLOCATION, 0.0);
        require(min <= max, MIN_ALLOCATION, min, "not exceed", MAX_ALLOCATION, max);
        var topTier = new Lot(config.get(TOP_TIER_CHANCE, 50.0), seed(), Lot.Purpose.PLACEMENT, 0);
        return new Placement(config.get(TOP_TIER_EVICTION, 0.0), min, max, config.get(SIZE_THRESHOLD, 0L), topTier);
    }

    int insertionPoint(int tier) {
        return ofTier(INSERTION_POINT, tier, 0);
    }

    /** Whether an access counts. */
    Lot usefulLot(Lot.Purpose purpose, Bank bank) {
        return new Lot(ofTier(USEFUL_CHANCE, bank.tier(), 100.0), seed(), purpose, bank.index());
    }

    void requireValuesFor(int tiers) {
        for (Key<? extends List<?>> key : List.of(INSERTION_POINT, USEFUL_CHANCE)) {
            List<?> values = config.find(key);
            if (values != null && values.size() != 1 && values.size() != tiers) {
                throw new IllegalArgumentException(key.name() + " has " + values.size()
                        + " values; give one, or one for each tier of " + TIERS.name() + " (" + tiers + ")");
            }
        }
    }

    private int seed() {
        return config.get(SEED, 0);
    }

    private <T> T ofTier(Key<List<T>> key, int tier, T usual) {
        List<T> values = config.get(key, List.of(usual));
        return values.get(Math.min(tier, values.size() - 1));
    }

    private static void require(boolean holds, Key<?> key, Number value, String rule, Key<?> other, Number limit) {
        if (!holds) {
            throw new IllegalArgumentException(
                    key.name() + " (" + value + ") must " + rule + " " + other.name() + " (" + limit + ")");
        }
    }

    private static boolean noneOrAll(String text) {
        if (!text.matches("(0|100)(\\.0+)?")) {
            throw new IllegalArgumentException("0 or 100");
        }
        return text.startsWith("1");
    }
}
