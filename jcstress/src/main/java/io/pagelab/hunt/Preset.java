package io.pagelab.hunt;

import io.pagelab.hunt.check.BadOption;
import io.pagelab.hunt.check.Check;
import io.pagelab.hunt.check.Effort;
import io.pagelab.hunt.check.Method;
import io.pagelab.hunt.check.Outcome;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A check with one option fixed, and named after that: {@code torture/policy-random}.
 *
 * @param defaults further options, which the user may override
 */
record Preset(Check check, String key, String value, Map<String, String> defaults) implements Check {
    @Override
    public String name() {
        return Method.ofCheck(check.name()).check(key + "-" + value);
    }

    @Override
    public Outcome run(Effort effort) throws Exception {
        Map<String, String> options = new LinkedHashMap<>(defaults);
        options.putAll(effort.options());
        if (!options.computeIfAbsent(key, _ -> value).equals(value)) {
            throw new BadOption("its " + key + " is always " + value);
        }
        return check.run(new Effort(effort.seed(), effort.limit(), options, effort.scratch()));
    }
}
