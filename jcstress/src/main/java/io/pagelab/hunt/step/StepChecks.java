package io.pagelab.hunt.step;

import io.pagelab.hunt.check.Check;
import io.pagelab.hunt.check.Effort;
import io.pagelab.hunt.check.Method;
import io.pagelab.hunt.check.Outcome;
import io.pagelab.hunt.step.script.Scripts;
import io.pagelab.hunt.step.search.Catalog;
import java.util.List;
import java.util.function.BiFunction;

/** The checks that stop a thread at each of its steps: forced schedules, and freezing. */
public final class StepChecks {
    private StepChecks() {}

    public static List<Check> all() {
        return of(new Scripts());
    }

    /** {@code catalog} is public, in the package of {@link Scripts}, and made without arguments. */
    static List<Check> of(Catalog catalog) {
        return catalog.scripts().stream()
                .<Check>map(script -> new Stepped(script.name(), catalog.getClass()))
                .toList();
    }

    private record Stepped(String script, Class<?> catalog) implements Check {
        @Override
        public String name() {
            return Method.SCHEDULE.check(script);
        }

        @Override
        @SuppressWarnings("unchecked") // The copy is a Catalog, though not this loader's.
        public Outcome run(Effort effort) throws ReflectiveOperationException {
            Class<?> copy = SteppingLoader.INSTANCE.loadClass(catalog.getName());
            return ((BiFunction<String, Effort, Outcome>) copy.getConstructor().newInstance()).apply(script, effort);
        }
    }
}
