package io.pagelab.config;

import java.util.List;

/** Repeats the name only if it looks like one: anything else may be a value in the wrong place. */
final class UnknownKeyException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;
    private static final String PLAIN_NAME = "[A-Za-z][A-Za-z0-9._-]{0,63}";

    private final String withoutName;

    UnknownKeyException(String name, List<String> nearest) {
        super(message(name.matches(PLAIN_NAME) ? " '" + name + "'" : "", nearest));
        this.withoutName = message("", nearest);
    }

    String withoutName() {
        return withoutName;
    }

    private static String message(String name, List<String> nearest) {
        return "unknown key" + name + "; did you mean " + String.join(" or ", nearest) + "?";
    }
}
