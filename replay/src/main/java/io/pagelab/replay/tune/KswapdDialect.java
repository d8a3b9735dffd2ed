package io.pagelab.replay.tune;

import io.pagelab.config.KswapdKeys;
import io.pagelab.config.WatermarkFormula;
import io.pagelab.replay.input.ConfigFile;
import io.pagelab.replay.load.Scenario;
import io.pagelab.spi.Watermarks;
import java.util.List;
import java.util.Map;

/** Linux's three watermarks. Its batch and its nap are constants there, and so here. */
record KswapdDialect(ConfigFile settings, Scenario scenario) implements Dialect {
    private static final String MIN = KswapdKeys.MIN.name();
    private static final String LOW = KswapdKeys.LOW.name();
    private static final String HIGH = KswapdKeys.HIGH.name();
    private static final int MOST_SCALE_FACTOR = 3000;

    @Override
    public List<String> levelKeys() {
        return List.of(HIGH, LOW, MIN);
    }

    @Override
    public List<Integer> gridSteps() {
        return List.of(26, 8, 3);
    }

    @Override
    public List<Knob> knobs() {
        return List.of();
    }

    @Override
    public Map<String, String> defaults() {
        Watermarks marks = KswapdKeys.watermarks(settings.of(KswapdKeys.ALL), scenario.frames(), scenario.pageSize());
        return keysOf(new Levels(marks.min(), marks.low(), marks.high()));
    }

    @Override
    public List<Upstream> upstream(Setting setting) {
        Levels levels = setting.levels();
        long factor = Math.round(10_000.0 * (levels.low() - levels.floor()) / scenario.frames());
        int usualMin =
                WatermarkFormula.forPool(scenario.frames(), scenario.pageSize()).min();
        long minBytes = (long) Math.max(levels.floor(), usualMin) * scenario.pageSize();
        return List.of(
                new Upstream(
                        "Linux",
                        "vm.watermark_scale_factor",
                        String.valueOf(Math.clamp(factor, 1, MOST_SCALE_FACTOR)),
                        "The way from min to low, in ten-thousandths of memory, at most 3000. Linux puts high as far"
                                + " above low."),
                new Upstream(
                        "Linux",
                        "vm.min_free_kbytes",
                        String.valueOf(Math.ceilDiv(minBytes, 1024)),
                        "For memory of this size, and never below the default: a kernel needs its reserve."));
    }
}
