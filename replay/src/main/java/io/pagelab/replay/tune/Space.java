package io.pagelab.replay.tune;

import io.pagelab.config.Key;
import io.pagelab.config.PoolKeys;
import io.pagelab.policy.mglru.MglruSettings;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.input.ConfigFile;
import io.pagelab.replay.input.UserText;
import io.pagelab.replay.load.Scenario;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * All the settings that may be proposed for one pool. Each dimension runs from 0 to 1: the high watermark on a
 * logarithmic scale, the low one as a share of that, the floor as a share of the low one, and then the knobs. So every
 * point is valid. Immutable.
 */
public final class Space {
    public static final List<String> RECLAIMERS = List.of("kswapd", "xnu", "cachelib", "lpet");

    static final int HIGH = 0;
    static final int LOW = 1;
    private static final int FLOOR = 2;

    private static final Knob SWAPPINESS = Knob.of("mglru.swappiness", 3, 1, 10, 30, 60, 100, 140, 180, 200);

    private final ConfigFile base;
    private final int frames;
    private final Dialect dialect;
    private final int levelCount;
    private final List<Knob> knobs;
    private final Setting defaults;

    private Space(ConfigFile base, Scenario scenario) {
        this.base = base;
        frames = scenario.frames();
        dialect = switch (reclaimer()) {
            case "kswapd" -> new KswapdDialect(base, scenario);
            case "xnu" -> new XnuDialect(base, scenario);
            case "cachelib" -> new CacheLibDialect(base, scenario);
            default -> new LpetDialect(base, scenario);
        };
        levelCount = dialect.levelKeys().size();
        knobs = new ArrayList<>(dialect.knobs());
        Map<String, String> keys = new LinkedHashMap<>();
        Map<String, String> usual = dialect.defaults();
        dialect.levelKeys().reversed().forEach(key -> keys.put(key, usual.get(key)));
        keys.putAll(new TreeMap<>(usual));
        if (policy().equals("mglru") && scenario.filePages() > 0) {
            knobs.add(SWAPPINESS);
            keys.put(
                    SWAPPINESS.key(),
                    base.find(Key.text(SWAPPINESS.key())).orElse(String.valueOf(MglruSettings.DEFAULT.swappiness())));
        }
        defaults = new Setting(dialect.levelsOf(keys), keys);
    }

    /**
     * The space of the scenario's pool.
     *
     * @param base names the reclaimer and the policy. What it says about tuned keys takes the place of their defaults.
     * @throws BadInputException if it has nothing to tune, or contradicts itself
     */
    public static Space of(ConfigFile base, Scenario scenario) {
        requireTunable(base.find(PoolKeys.RECLAIMER).orElseThrow());
        try {
            return new Space(base, scenario);
        } catch (IllegalArgumentException e) {
            throw new BadInputException((base.isGiven() ? base + ": " : "") + e.getMessage(), e);
        }
    }

    public static void requireTunable(String reclaimer) {
        if (!RECLAIMERS.contains(reclaimer)) {
            throw new BadInputException("no reclaimer with watermarks is named " + UserText.quote(reclaimer)
                    + "; choose from " + String.join(", ", RECLAIMERS));
        }
    }

    public String reclaimer() {
        return base.find(PoolKeys.RECLAIMER).orElseThrow();
    }

    public String policy() {
        return base.find(PoolKeys.POLICY).orElseThrow();
    }

    public Setting defaults() {
        return defaults;
    }

    /** All that a pool needs but its size. */
    public ConfigFile config(Setting setting) {
        ConfigFile config = base;
        for (Map.Entry<String, String> key : setting.keys().entrySet()) {
            config = config.with(key.getKey(), key.getValue());
        }
        return config;
    }

    public List<Upstream> upstream(Setting setting) {
        List<Upstream> all = new ArrayList<>(dialect.upstream(setting));
        if (knobs.contains(SWAPPINESS)) {
            all.add(new Upstream("Linux", "vm.swappiness", setting.value(SWAPPINESS.key()), "With MGLRU enabled."));
        }
        return all;
    }

    /** The key that each dimension moves. */
    List<String> dimensions() {
        return Stream.concat(dialect.levelKeys().stream(), knobs.stream().map(Knob::key))
                .toList();
    }

    boolean isKnob(int dimension) {
        return dimension >= levelCount;
    }

    Setting at(double[] point) {
        Setting setting = defaults;
        for (int dimension = 0; dimension < point.length; dimension++) {
            setting = moved(setting, dimension, point[dimension]);
        }
        return setting;
    }

    /** The levels below one that moves keep their share of it. */
    Setting moved(Setting setting, int dimension, double position) {
        if (isKnob(dimension)) {
            Knob knob = knobs.get(dimension - levelCount);
            return with(setting, Map.of(knob.key(), knob.at(position)));
        }
        Levels now = setting.levels();
        return switch (dimension) {
            case HIGH -> {
                int high = highAt(position);
                yield withLevels(setting, (double) now.low() * high / Math.max(1, now.high()), high);
            }
            case LOW -> withLevels(setting, lowestLow() + position * (now.high() - 1 - lowestLow()), now.high());
            default -> with(setting, new Levels(1 + (int) (position * (now.low() - 1) / 2), now.low(), now.high()));
        };
    }

    /** With a knob as it is by default. */
    Setting reset(Setting setting, int dimension) {
        String key = dimensions().get(dimension);
        return with(setting, Map.of(key, defaults.value(key)));
    }

    /** {@code high} must be above {@link #lowestLow}. */
    Setting withLevels(Setting setting, double wantedLow, int high) {
        Levels now = setting.levels();
        int low = Math.clamp(Math.round(wantedLow), lowestLow(), high - 1);
        long floor = Math.round((double) now.floor() * low / Math.max(1, now.low()));
        return with(setting, new Levels(levelCount > FLOOR ? Math.clamp(floor, 1, low - 1) : 0, low, high));
    }

    int lowestLow() {
        return levelCount > FLOOR ? 2 : 1;
    }

    /** From a two-thousandth of the pool, or four frames, to half of it. */
    int highAt(double position) {
        double least = Math.max(4, frames / 2000.0);
        return (int) Math.round(least * Math.pow(Math.floor(frames / 2.0) / least, position));
    }

    /** Every combination of some evenly spaced values of each dimension, its ends included. */
    List<Setting> grid() {
        Stream<Setting> settings = Stream.of(defaults);
        for (int dimension = 0; dimension < dimensions().size(); dimension++) {
            int steps = isKnob(dimension)
                    ? knobs.get(dimension - levelCount).gridSteps()
                    : dialect.gridSteps().get(dimension);
            int varied = dimension;
            settings = settings.flatMap(setting -> sweep(setting, varied, steps).stream());
        }
        return settings.distinct().toList();
    }

    List<Setting> sweep(Setting setting, int dimension, int steps) {
        return IntStream.range(0, steps)
                .mapToObj(step -> moved(setting, dimension, step / (steps - 1.0)))
                .distinct()
                .toList();
    }

    private Setting with(Setting setting, Levels levels) {
        return with(new Setting(levels, setting.keys()), dialect.keysOf(levels));
    }

    private Setting with(Setting setting, Map<String, String> changes) {
        Map<String, String> keys = new LinkedHashMap<>(setting.keys());
        keys.putAll(changes);
        dialect.reconcile(keys);
        return new Setting(setting.levels(), keys);
    }
}
