package io.pagelab.hunt.check;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;

/**
 * What one run of a check may spend.
 *
 * @param seed decides every random choice
 * @param limit no new trial starts after this long
 * @param options narrow the check, to run one finding again; usually empty
 * @param scratch an empty directory, which the caller removes
 */
public record Effort(long seed, Duration limit, Map<String, String> options, Path scratch) {
    public Effort {
        options = Ordered.copyOf(options);
    }
}
