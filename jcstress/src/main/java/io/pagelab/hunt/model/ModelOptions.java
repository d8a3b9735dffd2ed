package io.pagelab.hunt.model;

import io.pagelab.hunt.check.BadOption;
import io.pagelab.hunt.model.subject.Model;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a user may ask of a model check.
 *
 * @param scenario the only one to explore
 * @param interleaving the number, from 1, of the last of its interleavings to run
 */
record ModelOptions(@Nullable Scenario scenario, @Nullable Integer interleaving, boolean obstructionFree) {
    private static final String SCENARIO = "scenario";
    private static final String INTERLEAVING = "interleaving";
    private static final String OBSTRUCTION_FREE = "obstruction-free";
    private static final List<String> KEYS = List.of(SCENARIO, INTERLEAVING, OBSTRUCTION_FREE);

    static ModelOptions parse(Map<String, String> options, Model model, Scenarios scenarios) {
        for (String key : options.keySet()) {
            if (!KEYS.contains(key)) {
                throw new BadOption("a model check has no option '" + key + "', only " + String.join(", ", KEYS));
            }
        }
        String scenario = options.get(SCENARIO);
        String interleaving = options.get(INTERLEAVING);
        if (interleaving != null && scenario == null) {
            throw new BadOption("the option " + INTERLEAVING + " needs the option " + SCENARIO);
        }
        String free = options.getOrDefault(OBSTRUCTION_FREE, Boolean.toString(model.lockFree()));
        if (!free.equals("true") && !free.equals("false")) {
            throw new BadOption(OBSTRUCTION_FREE + " is true or false, not '" + free + "'");
        }
        return new ModelOptions(
                scenario == null ? null : scenarios.parse(scenario),
                interleaving == null ? null : number(interleaving, model.interleavings()),
                free.equals("true"));
    }

    /** Leaves out what is the model's default. */
    Map<String, String> asText(Model model) {
        Map<String, String> text = new LinkedHashMap<>();
        if (scenario != null) {
            text.put(SCENARIO, scenario.toString());
        }
        if (interleaving != null) {
            text.put(INTERLEAVING, interleaving.toString());
        }
        if (obstructionFree != model.lockFree()) {
            text.put(OBSTRUCTION_FREE, Boolean.toString(obstructionFree));
        }
        return text;
    }

    private static int number(String text, int most) {
        int number = text.matches("\\d{1,9}") ? Integer.parseInt(text) : 0;
        if (number < 1 || number > most) {
            throw new BadOption(INTERLEAVING + " is a number from 1 to " + most + ", not '" + text + "'");
        }
        return number;
    }
}
