package io.pagelab.replay.tune;

import io.pagelab.replay.input.ConfigFile;
import io.pagelab.replay.load.Outcome;
import io.pagelab.replay.load.Scenario;
import io.pagelab.replay.load.ScenarioSource;
import io.pagelab.replay.virtual.VirtualRun;
import io.pagelab.replay.work.Done;
import io.pagelab.replay.work.Task;
import io.pagelab.replay.work.Workers;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ObjDoubleConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Gets outcomes from the journal, or else from workers. Beside the setting that is asked for, spare workers run those
 * that may come next. So their number changes how long a screening takes, but not which settings it tries. For one thread.
 */
final class VirtualRuns implements Trials.Evaluation {
    /** It models the machine that is being tuned, wherever it runs. */
    private record Run(ScenarioSource source, ConfigFile settings, int processors) implements Task<Scenario, Outcome> {
        @Override
        public Outcome run(Supplier<Scenario> scenario, ObjDoubleConsumer<String> progress) {
            return VirtualRun.of(scenario.get(), settings, processors);
        }
    }

    private final Space space;
    private final ScenarioSource scenario;
    private final Journal journal;
    private final Workers workers;
    private final Runnable afterEach;
    private final Map<Setting, Done<Outcome>> finished = new HashMap<>();

    /** {@code afterEach} may show progress. */
    VirtualRuns(Space space, Scenario scenario, Journal journal, Workers workers, Runnable afterEach) {
        this.space = space;
        this.scenario = new ScenarioSource(scenario);
        this.journal = journal;
        this.workers = workers;
        this.afterEach = afterEach;
    }

    @Override
    public Optional<Outcome> of(Setting setting, Stream<Setting> likelyNext) {
        Optional<Outcome> outcome = journal.run(stepName(setting), () -> {
            if (!finished.containsKey(setting)) {
                runTogether(Stream.concat(Stream.of(setting), likelyNext.filter(this::isNew))
                        .distinct()
                        .limit(workers.slots())
                        .toList());
            }
            return Objects.requireNonNull(finished.get(setting)).get();
        });
        afterEach.run();
        return outcome;
    }

    private boolean isNew(Setting setting) {
        return !finished.containsKey(setting) && !journal.has(stepName(setting));
    }

    private void runTogether(List<Setting> settings) {
        int processors = Runtime.getRuntime().availableProcessors();
        List<Run> runs = settings.stream()
                .map(setting -> new Run(scenario, space.config(setting), processors))
                .toList();
        List<Done<Outcome>> outcomes = workers.run(runs, (_, _) -> {});
        for (int index = 0; index < settings.size(); index++) {
            finished.put(settings.get(index), outcomes.get(index));
        }
    }

    private static String stepName(Setting setting) {
        return "virtual " + setting.text();
    }
}
