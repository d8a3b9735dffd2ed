package io.pagelab.hunt.torture;

import io.pagelab.hunt.check.Check;
import java.util.List;
import java.util.stream.Stream;

/** The torture run, once for each focus. */
public final class TortureChecks {
    private TortureChecks() {}

    public static List<Check> all() {
        return Stream.of(Focus.values()).<Check>map(Torture::new).toList();
    }
}
