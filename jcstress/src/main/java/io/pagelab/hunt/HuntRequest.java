package io.pagelab.hunt;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the user asked for.
 *
 * @param regex a check's whole name, or else searched for in the names, in any case; an empty one selects all
 * @param methods their labels; none selects all
 * @param time for the whole hunt; without it, every check runs once for its usual time
 */
public record HuntRequest(
        String regex, List<String> methods, @Nullable Duration time, long seed, Map<String, String> options) {}
