package io.pagelab.hunt.step.search;

import io.pagelab.hunt.check.BadOption;
import io.pagelab.hunt.check.Effort;
import io.pagelab.hunt.check.Finding;
import io.pagelab.hunt.check.Outcome;
import io.pagelab.hunt.step.turn.Failure;
import io.pagelab.hunt.step.turn.Scheduler;
import io.pagelab.hunt.step.turn.Step;
import io.pagelab.hunt.step.turn.StepLog;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Tries the schedules of one script until one fails: those with no stop, which show what steps there are, then those
 * with one, then those with two. The seed only decides their order, and so what a search that is cut short has covered.
 */
final class Search {
    /** A loop over 512 entries, or a wait, is stopped in its first rounds only. */
    private static final int ROUNDS = 8;

    private static final int ROUNDS_FOR_SECOND_STOP = 2;

    private final Script script;
    private final Effort effort;
    private final Options options;
    private final long startedAt = System.nanoTime();
    private final List<Single> singles = new ArrayList<>();
    private final List<Pairs> pairs = new ArrayList<>();
    private final long[] trialsByStops = new long[3];
    private final List<Finding> findings = new ArrayList<>();
    private long steps;
    private boolean isCutShort;

    private record Single(Schedule schedule, Step step, boolean takesSecondStop) {}

    @SuppressWarnings("ArrayRecordComponent") // There may be millions of steps.
    private record Pairs(Schedule single, long[] seconds) {}

    private record Played(Race race, Scene scene, Optional<Failure> failure) {}

    Search(Script script, Effort effort) {
        this.script = script;
        this.effort = effort;
        this.options = Options.of(script, effort.options());
    }

    Outcome run() {
        if (options.stops().isEmpty()) {
            forEach(options.variants(), this::survey);
            forEach(singles, this::tryOneStop);
            forEach(pairs, this::tryTwoStops);
        } else {
            forEach(options.variants(), this::repeat);
        }
        return new Outcome(trials(), findings, figures());
    }

    private void survey(Map<String, String> variant) {
        var plain = new Schedule(variant, "", List.of());
        Race race = attempt(plain, null);
        if (!findings.isEmpty()) {
            return;
        }
        forEach(options.startersAmong(race.starters()), first -> {
            Schedule unstopped = plain.startedBy(first);
            StepLog log = StepLog.ofStoppableSteps(!options.through().isEmpty());
            attempt(unstopped, log);
            for (Step step : log.steps()) {
                if (options.admitsFirstStop(step)) {
                    steps++;
                    if (step.round() <= ROUNDS) {
                        singles.add(new Single(unstopped.andStopAt(step.number()), step, !race.freezes()));
                    }
                }
            }
        });
    }

    private void tryOneStop(Single single) {
        StepLog log = StepLog.ofStoppableSteps(false);
        attempt(single.schedule, single.takesSecondStop && options.pairs() != Options.Pairs.NONE ? log : null);
        long[] seconds = log.steps().stream()
                .filter(step -> step.number() > single.step.number() && step.round() <= ROUNDS_FOR_SECOND_STOP)
                .filter(step -> options.wantsPair(single.step, step))
                .mapToLong(Step::number)
                .toArray();
        pairs.add(new Pairs(single.schedule, seconds));
    }

    private void tryTwoStops(Pairs some) {
        forEach(LongStream.of(some.seconds).boxed().toList(), step -> attempt(some.single.andStopAt(step), null));
    }

    private void repeat(Map<String, String> variant) {
        Race race = attempt(new Schedule(variant, options.first(), options.stops()), null);
        if (findings.isEmpty()) {
            options.startersAmong(race.starters());
            if (!race.madeAllStops()) {
                throw new BadOption("this run ends before step "
                        + options.stops().getLast() + "; the numbers of steps hold for one build of the pool");
            }
        }
    }

    private Race attempt(Schedule schedule, @Nullable StepLog log) {
        Played played = play(schedule, log);
        trialsByStops[Math.min(schedule.stops().size(), trialsByStops.length - 1)]++;
        played.failure.ifPresent(failure -> findings.add(explain(schedule, failure)));
        return played.race;
    }

    /** Runs it once more to learn its steps, which also shows that it repeats. */
    private Finding explain(Schedule schedule, Failure failure) {
        StepLog log = StepLog.ofAllSteps();
        Played again = play(schedule, log);
        String doubt = again.failure.isPresent() ? "" : " (a second run of this schedule passed)";
        return new Finding(
                script.promise(),
                failure.message() + doubt,
                again.scene.settings(),
                Interleaving.describe(log.steps(), schedule.stops(), log.resumed()),
                failure.detail(),
                effort.seed(),
                Options.toRepeat(schedule));
    }

    private Played play(Schedule schedule, @Nullable StepLog log) {
        var race = new Race(schedule, log);
        var scene = new Scene(schedule.variant(), effort.scratch(), race);
        return new Played(race, scene, Scheduler.run(() -> {
            script.body().accept(scene);
            scene.finish();
        }));
    }

    private <T> void forEach(List<T> items, Consumer<T> action) {
        List<T> order = new ArrayList<>(items);
        Collections.shuffle(order, new Random(effort.seed()));
        for (T item : order) {
            isCutShort |= trials() > 0
                    && Duration.ofNanos(System.nanoTime() - startedAt).compareTo(effort.limit()) >= 0;
            if (isCutShort || !findings.isEmpty()) {
                return;
            }
            action.accept(item);
        }
    }

    private long trials() {
        return LongStream.of(trialsByStops).sum();
    }

    private Map<String, String> figures() {
        Map<String, String> figures = new LinkedHashMap<>();
        if (options.stops().isEmpty()) {
            figures.put("steps", String.valueOf(steps));
            figures.put("one stop", String.valueOf(trialsByStops[1]));
            figures.put("two stops", String.valueOf(trialsByStops[2]));
            figures.put("complete", isCutShort || !findings.isEmpty() ? "no" : "yes");
        }
        return figures;
    }
}
