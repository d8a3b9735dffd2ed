package io.pagelab.replay.tune;

import io.pagelab.design.Family;
import io.pagelab.design.PoolSpec;
import io.pagelab.replay.input.ConfigFile;
import io.pagelab.replay.load.Scenario;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** How one reclaimer spells its levels, and what else it has to tune. Immutable. */
interface Dialect {
    /** The keys of the high watermark, the low one and, if it has one, the floor. */
    List<String> levelKeys();

    /** How many values of each of those an exhaustive grid takes. */
    List<Integer> gridSteps();

    List<Knob> knobs();

    /** Every tuned key as it is without tuning. Throws {@link IllegalArgumentException} as the pool would. */
    Map<String, String> defaults();

    /** By default the three {@link #levelKeys} are in free frames. */
    default Levels levelsOf(Map<String, String> keys) {
        List<String> names = levelKeys();
        return new Levels(whole(keys, names.get(2)), whole(keys, names.get(1)), whole(keys, names.get(0)));
    }

    /** Every key that follows from the levels. */
    default Map<String, String> keysOf(Levels levels) {
        List<String> names = levelKeys();
        return Map.of(
                names.get(0), String.valueOf(levels.high()),
                names.get(1), String.valueOf(levels.low()),
                names.get(2), String.valueOf(levels.floor()));
    }

    /** Changes those keys that must give way to a knob. */
    default void reconcile(Map<String, String> keys) {}

    List<Upstream> upstream(Setting setting);

    /** The pool as the reclaimer's family sees it when it works out its defaults. */
    static PoolSpec spec(Family family, ConfigFile settings, Scenario scenario) {
        return new PoolSpec(
                settings.of(family.keys()),
                scenario.frames(),
                scenario.pageSize(),
                null,
                Path.of(""),
                Integer.MAX_VALUE,
                Runtime.getRuntime().availableProcessors(),
                null);
    }

    static int whole(Map<String, String> keys, String key) {
        return Integer.parseInt(Objects.requireNonNull(keys.get(key), key));
    }
}
