package io.pagelab.replay.tune;

import io.pagelab.replay.input.ConfigFile;
import io.pagelab.replay.load.Scenario;
import io.pagelab.xnu.XnuFamily;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** XNU's three thresholds, the scan's batch, its workers' queues, and its wait for them. */
record XnuDialect(ConfigFile settings, Scenario scenario) implements Dialect {
    private static final String RESERVED = "xnu.reserved";
    private static final String MIN = "xnu.min";
    private static final String TARGET = "xnu.target";
    private static final String EXTERNAL_QUEUE = "xnu.externalQueue";

    @Override
    public List<String> levelKeys() {
        return List.of(TARGET, MIN, RESERVED);
    }

    @Override
    public List<Integer> gridSteps() {
        return List.of(11, 4, 2);
    }

    @Override
    public List<Knob> knobs() {
        List<Knob> knobs = new ArrayList<>(List.of(
                Knob.of("xnu.batch", 2, 4, 8, 16, 32, 64, 128, 256),
                queue("xnu.compressorQueue"),
                Knob.of("xnu.flowWait", 2, "100us", "300us", "1ms", "3ms", "10ms")));
        if (scenario.filePages() > 0) {
            knobs.add(queue(EXTERNAL_QUEUE));
        }
        return knobs;
    }

    /** The scan overshoots its target by what it has queued, so a queue is a small share of the pool. */
    private Knob queue(String key) {
        Stream<Integer> lengths =
                Stream.of(256, 128, 64, 32, 16, 8).map(share -> Math.clamp(scenario.frames() / share, 1, 1 << 20));
        return Knob.of(key, 2, lengths.toArray());
    }

    @Override
    public Map<String, String> defaults() {
        var keys = new HashMap<>(XnuFamily.tunables(Dialect.spec(new XnuFamily(), settings, scenario)));
        if (scenario.filePages() == 0) {
            keys.remove(EXTERNAL_QUEUE);
        }
        return keys;
    }

    @Override
    public List<Upstream> upstream(Setting setting) {
        String variable = "Pages; a variable of the kernel.";
        return List.of(
                new Upstream("XNU", "vm_page_free_target", setting.value(TARGET), "Pages; sysctl shows it."),
                new Upstream("XNU", "vm_page_free_min", setting.value(MIN), variable),
                new Upstream("XNU", "vm_page_free_reserved", setting.value(RESERVED), variable));
    }
}
