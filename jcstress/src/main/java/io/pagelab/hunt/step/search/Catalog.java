package io.pagelab.hunt.step.search;

import io.pagelab.hunt.check.Effort;
import io.pagelab.hunt.check.Outcome;
import java.util.List;
import java.util.function.BiFunction;

/** Some scripts. As a function it searches one by name, for a caller in another class loader. */
public interface Catalog extends BiFunction<String, Effort, Outcome> {
    /** It may not use the pool's classes in any way that takes a step. */
    List<Script> scripts();

    @Override
    default Outcome apply(String name, Effort effort) {
        Script script = scripts().stream()
                .filter(each -> each.name().equals(name))
                .findAny()
                .orElseThrow();
        return new Search(script, effort).run();
    }
}
