package io.pagelab.hunt.seed;

import java.io.IOException;
import java.util.List;

/** A fault that can be put into core. But for the change, its parts are those of the {@link Fault} that reports on it. */
record Seed(String id, String name, Fault.Kind kind, String mistake, String source, Change change) {
    interface Change {
        List<Splice> splices(List<Source> core, Javac javac) throws IOException, StaleSeed;
    }

    /** Whether the user's word is its id, its name, its kind, or the class or method that it is in. */
    boolean answersTo(String word) {
        return id.equals(word) || name.equals(word) || kind.group().equals(word) || id.startsWith(word + ".");
    }
}
