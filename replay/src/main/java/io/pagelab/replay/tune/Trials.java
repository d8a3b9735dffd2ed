package io.pagelab.replay.tune;

import io.pagelab.replay.load.Outcome;
import io.pagelab.replay.load.Scenario;
import io.pagelab.replay.virtual.VirtualRun;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Runs settings on one scenario in virtual time, each at most once. For one thread. */
final class Trials {
    private final Space space;
    private final Function<Setting, Optional<Outcome>> evaluation;
    private final Map<Setting, Optional<Trial>> tried = new LinkedHashMap<>();

    /** {@code evaluation} gives nothing for a setting with which the pool runs out of memory. */
    Trials(Space space, Function<Setting, Optional<Outcome>> evaluation) {
        this.space = space;
        this.evaluation = evaluation;
    }

    /** {@code afterEach} may show progress. */
    static Trials journaled(Space space, Scenario scenario, Journal journal, Runnable afterEach) {
        return new Trials(space, setting -> {
            Optional<Outcome> outcome =
                    journal.run("virtual " + setting.text(), () -> VirtualRun.of(scenario, space.config(setting)));
            afterEach.run();
            return outcome;
        });
    }

    Space space() {
        return space;
    }

    Optional<Trial> of(Setting setting) {
        return tried.computeIfAbsent(
                setting, _ -> evaluation.apply(setting).map(outcome -> new Trial(setting, outcome)));
    }

    Trial defaults() {
        return of(space.defaults()).orElseThrow();
    }

    boolean has(Setting setting) {
        return tried.containsKey(setting);
    }

    int count() {
        return tried.size();
    }

    /** Those that ran to their end, in the order of trying. */
    List<Trial> all() {
        return tried.values().stream().flatMap(Optional::stream).toList();
    }

    Trial best(Objective objective) {
        Comparator<Trial> ranking = objective.thriftyRanking(defaults().outcome());
        return Collections.min(all(), ranking);
    }
}
