package io.pagelab.replay.tune;

import io.pagelab.edm.EdmFamily;
import io.pagelab.replay.input.ConfigFile;
import io.pagelab.replay.load.Scenario;
import java.util.List;
import java.util.Map;

/** LPET counts resident pages, so its high threshold is the low watermark of the free frames. */
record LpetDialect(ConfigFile settings, Scenario scenario) implements Dialect {
    private static final String WAKES = "lpet.high";
    private static final String RESTS = "lpet.low";

    @Override
    public List<String> levelKeys() {
        return List.of(RESTS, WAKES);
    }

    @Override
    public List<Integer> gridSteps() {
        return List.of(44, 16);
    }

    @Override
    public List<Knob> knobs() {
        return List.of();
    }

    @Override
    public Map<String, String> defaults() {
        return EdmFamily.tunables(Dialect.spec(new EdmFamily(), settings, scenario));
    }

    @Override
    public Levels levelsOf(Map<String, String> keys) {
        int frames = scenario.frames();
        return new Levels(0, frames - Dialect.whole(keys, WAKES), frames - Dialect.whole(keys, RESTS));
    }

    @Override
    public Map<String, String> keysOf(Levels levels) {
        return Map.of(
                WAKES, String.valueOf(scenario.frames() - levels.low()),
                RESTS, String.valueOf(scenario.frames() - levels.high()));
    }

    @Override
    public List<Upstream> upstream(Setting setting) {
        String remark = "Resident pages. In EDM a fault waits from high_threshold on; here it takes any free frame.";
        return List.of(
                new Upstream("EDM", "high_threshold", setting.value(WAKES), remark),
                new Upstream("EDM", "low_threshold", setting.value(RESTS), "Resident pages."));
    }
}
