package io.pagelab.hunt.step.search;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * A short program that sets a {@link Scene}, starts one race in it and checks the outcome.
 *
 * @param promise what a failure has broken
 * @param variants the settings under which it is tried, each on its own; an option with one of their keys picks some
 */
public record Script(String name, String promise, List<Map<String, String>> variants, Consumer<Scene> body) {
    public Script(String name, String promise, Consumer<Scene> body) {
        this(name, promise, List.of(Map.of()), body);
    }

    /** Each of its variants, with each of these values for a setting. */
    public Script over(String key, List<String> values) {
        List<Map<String, String>> product = new ArrayList<>();
        for (Map<String, String> variant : variants) {
            for (String value : values) {
                Map<String, String> wider = new LinkedHashMap<>(variant);
                wider.put(key, value);
                product.add(wider);
            }
        }
        return new Script(name, promise, product, body);
    }

    public Script over(String key, String... values) {
        return over(key, List.of(values));
    }
}
