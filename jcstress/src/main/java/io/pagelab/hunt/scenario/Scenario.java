package io.pagelab.hunt.scenario;

import io.pagelab.hunt.check.BadOption;
import io.pagelab.hunt.check.Check;
import io.pagelab.hunt.check.Effort;
import io.pagelab.hunt.check.Finding;
import io.pagelab.hunt.check.Method;
import io.pagelab.hunt.check.Outcome;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Plays one story on each of some designs. Whatever the pool throws that the story does not expect is a finding. */
record Scenario(String title, String invariant, List<Design> designs, Consumer<Stage> story) implements Check {
    @Override
    public String name() {
        return Method.SCENARIO.check(title);
    }

    @Override
    public Outcome run(Effort effort) {
        long start = System.nanoTime();
        long trials = 0;
        for (Design design : chosen(effort.options())) {
            trials++;
            var stage = new Stage(design, effort.scratch());
            try {
                story.accept(stage);
                stage.startClosing().finish();
            } catch (RuntimeException failure) {
                stage.startClosing();
                return new Outcome(trials, List.of(finding(failure, design, stage, effort)), Map.of());
            }
            if (System.nanoTime() - start > effort.limit().toNanos()) {
                break;
            }
        }
        return new Outcome(trials, List.of(), Map.of());
    }

    private List<Design> chosen(Map<String, String> options) {
        List<Design> chosen = designs.stream()
                .filter(design -> design.settings().entrySet().containsAll(options.entrySet()))
                .toList();
        if (chosen.isEmpty()) {
            throw new BadOption(name() + " has no pool with " + options + "; its first has "
                    + designs.getFirst().settings());
        }
        return chosen;
    }

    private Finding finding(RuntimeException failure, Design design, Stage stage, Effort effort) {
        String message = failure instanceof Stage.Violation ? failure.getMessage() : "the pool threw " + failure;
        return new Finding(
                invariant,
                String.valueOf(message),
                design.settings(),
                stage.events(),
                Finding.traceOf(failure),
                effort.seed(),
                design.settings());
    }
}
