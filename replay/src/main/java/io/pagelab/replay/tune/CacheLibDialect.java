package io.pagelab.replay.tune;

import io.pagelab.cachelib.CacheLibFamily;
import io.pagelab.replay.input.ConfigFile;
import io.pagelab.replay.load.Scenario;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** CacheLib's watermarks are percentages of each tier and class. As levels, they count over the whole pool. */
final class CacheLibDialect implements Dialect {
    private static final String PREFIX = "cachelib.";
    private static final String LOW = PREFIX + "lowEvictionAcWatermark";
    private static final String PROMOTION = PREFIX + "promotionAcWatermark";
    private static final String HIGH = PREFIX + "highEvictionAcWatermark";
    private static final String MIN_BATCH = PREFIX + "minEvictionBatch";
    private static final String MAX_BATCH = PREFIX + "maxEvictionBatch";

    private final int frames;
    private final Map<String, String> defaults;

    CacheLibDialect(ConfigFile settings, Scenario scenario) {
        frames = scenario.frames();
        defaults = CacheLibFamily.tunables(Dialect.spec(new CacheLibFamily(), settings, scenario));
    }

    @Override
    public List<String> levelKeys() {
        return List.of(HIGH, LOW);
    }

    @Override
    public List<Integer> gridSteps() {
        return List.of(12, 4);
    }

    @Override
    public List<Knob> knobs() {
        return List.of(
                Knob.of(MAX_BATCH, 3, 10, 20, 40, 80, 160, 320),
                Knob.of(PREFIX + "maxEvictionPromotionHotness", 2, 15, 30, 60, 120, 240, 480),
                Knob.of(PREFIX + "backgroundEvictorIntervalMilSec", 2, 1, 2, 5, 10, 20));
    }

    @Override
    public Map<String, String> defaults() {
        return defaults;
    }

    @Override
    public Levels levelsOf(Map<String, String> keys) {
        return new Levels(0, (int) (percent(keys, LOW) * frames / 100), (int) (percent(keys, HIGH) * frames / 100));
    }

    /** The promotion watermark keeps its place between the other two, since it must stay above low. */
    @Override
    public Map<String, String> keysOf(Levels levels) {
        double place = (percent(defaults, PROMOTION) - percent(defaults, LOW))
                / (percent(defaults, HIGH) - percent(defaults, LOW));
        double promotion = levels.low() + Math.max(1, place * (levels.high() - levels.low()));
        return Map.of(
                LOW, share(levels.low()),
                PROMOTION, share(Math.min(promotion, frames)),
                HIGH, share(levels.high()));
    }

    @Override
    public void reconcile(Map<String, String> keys) {
        keys.put(
                MIN_BATCH,
                String.valueOf(Math.min(Dialect.whole(defaults, MIN_BATCH), Dialect.whole(keys, MAX_BATCH))));
    }

    @Override
    public List<Upstream> upstream(Setting setting) {
        return setting.keys().keySet().stream()
                .filter(key -> key.startsWith(PREFIX))
                .map(key -> new Upstream(
                        "CacheLib",
                        key.substring(PREFIX.length()),
                        setting.value(key),
                        key.endsWith("Watermark") ? "Per cent free, of each class in each tier." : ""))
                .toList();
    }

    /** Rounded up, to just enough places that it comes back to this many frames. */
    private String share(double level) {
        int places = Math.max(1, String.valueOf(frames).length() - 2);
        return BigDecimal.valueOf(100 * level)
                .divide(BigDecimal.valueOf(frames), places, RoundingMode.CEILING)
                .stripTrailingZeros()
                .toPlainString();
    }

    private static double percent(Map<String, String> keys, String key) {
        return Double.parseDouble(Objects.requireNonNull(keys.get(key), key));
    }
}
