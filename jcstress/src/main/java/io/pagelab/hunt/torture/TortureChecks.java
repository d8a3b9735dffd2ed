package io.pagelab.hunt.torture;

import io.pagelab.hunt.check.Check;
import java.util.List;
import java.util.stream.Stream;

/** The torture run, once for each focus. */
public final class TortureChecks {
    private TortureChecks() {}

    /** For the JVM that runs them: without this, growth in native memory shows only once it is large. */
    public static List<String> jvmArguments() {
        return List.of("-XX:NativeMemoryTracking=summary");
    }

    public static List<Check> all() {
        return Stream.of(Focus.values()).<Check>map(Torture::new).toList();
    }
}
