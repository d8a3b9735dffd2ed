package io.pagelab.gate.source;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * How a git revision becomes a benchmark jar.
 *
 * @param repository any folder of it
 * @param command for {@code sh}, in the root of a checkout
 * @param jar relative to that root; null to search for it
 * @param javaHome the JDK of the build, and of the forks
 */
public record Recipe(
        Path repository, String command, @Nullable Path jar, Path javaHome) {
    public static final String DEFAULT_COMMAND = "mvn -B -q -DskipTests package";
}
