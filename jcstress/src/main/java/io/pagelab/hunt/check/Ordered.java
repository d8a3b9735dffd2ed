package io.pagelab.hunt.check;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

final class Ordered {
    private Ordered() {}

    /** Unlike {@link Map#copyOf}, it keeps the order, which is that of the report. */
    static Map<String, String> copyOf(Map<String, String> map) {
        return Collections.unmodifiableMap(new LinkedHashMap<>(map));
    }
}
