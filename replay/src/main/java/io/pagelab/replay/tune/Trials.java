package io.pagelab.replay.tune;

import io.pagelab.replay.load.Outcome;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Runs settings on one scenario in virtual time, each at most once. For one thread. */
final class Trials {
    interface Evaluation {
        /**
         * Gives nothing for a setting with which the pool runs out of memory.
         *
         * @param likelyNext a guess at those that will be asked for after this one, which costs nothing until it is read
         */
        Optional<Outcome> of(Setting setting, Stream<Setting> likelyNext);
    }

    private final Space space;
    private final Evaluation evaluation;
    private final Map<Setting, Optional<Trial>> tried = new LinkedHashMap<>();

    Trials(Space space, Evaluation evaluation) {
        this.space = space;
        this.evaluation = evaluation;
    }

    Space space() {
        return space;
    }

    Optional<Trial> of(Setting setting) {
        return of(setting, Stream.empty());
    }

    Optional<Trial> of(Setting setting, Stream<Setting> likelyNext) {
        return tried.computeIfAbsent(
                setting, _ -> evaluation.of(setting, likelyNext).map(outcome -> new Trial(setting, outcome)));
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
