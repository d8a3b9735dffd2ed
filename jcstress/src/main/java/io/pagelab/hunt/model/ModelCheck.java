package io.pagelab.hunt.model;

import io.pagelab.hunt.check.Check;
import io.pagelab.hunt.check.Effort;
import io.pagelab.hunt.check.Finding;
import io.pagelab.hunt.check.Method;
import io.pagelab.hunt.check.Outcome;
import io.pagelab.hunt.model.subject.Model;
import io.pagelab.hunt.model.subject.Subject;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BooleanSupplier;
import org.jetbrains.kotlinx.lincheck.strategy.LincheckFailure;
import org.jspecify.annotations.Nullable;

/** Explores one subject: first the races that its {@link Model} names, and then random scenarios until time is up. */
record ModelCheck(Class<? extends Subject> subject) implements Check {
    /** A random scenario gets this fraction of a race's interleavings. */
    private static final int RANDOM_SHARE = 10;

    @Override
    public String name() {
        return Method.MODEL.check(model().name());
    }

    @Override
    public Outcome run(Effort effort) throws ReflectiveOperationException {
        var scenarios = new Scenarios(subject);
        ModelOptions options = ModelOptions.parse(effort.options(), model(), scenarios);
        var search = new Search(effort, options);
        try (Agent agent = Agent.install()) {
            Scenario only = options.scenario();
            if (only == null) {
                search.exploreRaces(scenarios);
                search.exploreAtRandom(scenarios);
            } else {
                search.exploreOnly(only);
            }
            agent.requireNoWarning();
        }
        return search.outcome();
    }

    private Model model() {
        return subject.getAnnotation(Model.class);
    }

    private final class Search {
        private final long start = System.nanoTime();
        private final Effort effort;
        private final ModelOptions options;
        private final Explorer explorer;

        private long interleavings;
        private int racesRun;
        private int othersRun;
        private int switches = Integer.MAX_VALUE;
        private @Nullable Finding finding;

        Search(Effort effort, ModelOptions options) {
            this.effort = effort;
            this.options = options;
            this.explorer = new Explorer(subject, options.obstructionFree());
        }

        /** Each race has an equal share of the time that is left, and so have all the random scenarios together. */
        void exploreRaces(Scenarios scenarios) throws ReflectiveOperationException {
            String[] races = model().races();
            do {
                int sharers = races.length - racesRun + 1;
                Scenario race = scenarios.parse(races[racesRun++]);
                switches = Math.min(switches, explore(race, model().interleavings(), new Share(sharers)));
            } while (racesRun < races.length && goesOn());
            switches = racesRun < races.length ? 0 : switches;
        }

        void exploreAtRandom(Scenarios scenarios) throws ReflectiveOperationException {
            var random = new Random(effort.seed());
            for (; goesOn(); othersRun++) {
                explore(scenarios.random(random), model().interleavings() / RANDOM_SHARE, () -> !goesOn());
            }
        }

        /** The way to a given interleaving leads through all before it, so the time limit does not cut that short. */
        void exploreOnly(Scenario scenario) throws ReflectiveOperationException {
            othersRun++;
            Integer last = options.interleaving();
            switches = last == null
                    ? explore(scenario, model().interleavings(), () -> !goesOn())
                    : explore(scenario, last, () -> false);
        }

        Outcome outcome() {
            Map<String, String> figures = new LinkedHashMap<>();
            figures.put("interleavings", Long.toString(interleavings));
            figures.put("scenarios", Integer.toString(racesRun + othersRun));
            if (options.scenario() == null) {
                figures.put("named races", racesRun + " of " + model().races().length);
            }
            if (finding == null) {
                figures.put("switches covered", switches == Integer.MAX_VALUE ? "all" : Integer.toString(switches));
            }
            if (finding == null && options.scenario() == null && racesRun < model().races().length) {
                figures.put(Outcome.CAUTION, "its time ran out before it had begun each of its named races");
            }
            figures.put("obstruction-freedom", options.obstructionFree() ? "checked" : "not checked: it may wait");
            return new Outcome(interleavings, finding == null ? List.of() : List.of(finding), figures);
        }

        private int explore(Scenario scenario, int most, BooleanSupplier stop) throws ReflectiveOperationException {
            Explorer.Result result = explorer.explore(scenario, most, stop);
            interleavings += result.interleavings();
            LincheckFailure failure = result.failure();
            if (failure != null) {
                var again = new ModelOptions(scenario, result.interleavings(), options.obstructionFree());
                finding = Failures.describe(failure, model(), scenario, effort.seed(), again.asText(model()));
            }
            return result.switches();
        }

        private boolean goesOn() {
            return finding == null && nanosLeft() > 0;
        }

        private long nanosLeft() {
            return effort.limit().toNanos() - (System.nanoTime() - start);
        }

        /** It starts after a scenario's first interleaving, which may have had to rewrite many classes. */
        private final class Share implements BooleanSupplier {
            private final int sharers;
            private long leftAtEnd = -1;

            Share(int sharers) {
                this.sharers = sharers;
            }

            @Override
            public boolean getAsBoolean() {
                long left = Math.max(0, nanosLeft());
                leftAtEnd = leftAtEnd < 0 ? left - left / sharers : leftAtEnd;
                return left <= leftAtEnd;
            }
        }
    }
}
