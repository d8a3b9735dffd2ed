package io.pagelab.hunt.check;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** A way to find bugs. */
public enum Method {
    /** JCStress: two threads race on real hardware, millions of times. */
    STRESS,
    /** Lincheck: the interleavings of a few operations, explored one by one. */
    MODEL,
    /** Many threads, tiny pools, self-checking pages and injected faults. */
    TORTURE,
    /** One thread is held at a chosen step while others go on. */
    SCHEDULE,
    /** A faulty store or a chosen input, through the public API. */
    SCENARIO,
    /** What the pool expects of every policy and store. */
    CONTRACT;

    /** The method that a check's name starts with. */
    public static Method ofCheck(String name) {
        for (Method method : values()) {
            if (name.startsWith(method.check(""))) {
                return method;
            }
        }
        throw new IllegalArgumentException("the name '" + name + "' does not start with a method and a slash");
    }

    /** The name of one of its checks. */
    public String check(String title) {
        return label() + "/" + title;
    }

    /** The word for it in flags, in reports and before the slash of a check's name. */
    @JsonValue
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
