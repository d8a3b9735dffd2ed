package io.pagelab.replay.study;

import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.input.ConfigFile;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What a user asks of a study that runs in real time. Whatever is null is the study's choice.
 *
 * @param config settings for every pool; what the study compares overrides them
 * @param rate in operations a second
 * @param time for which each pool is measured
 */
public record LiveOptions(
        ConfigFile config, @Nullable Integer rate, @Nullable Duration time) {
    private static final int HIGHEST_RATE = 10_000_000;
    private static final Duration LONGEST_TIME = Duration.ofHours(1);

    public static final LiveOptions NONE = new LiveOptions(ConfigFile.NONE, null, null);

    public LiveOptions {
        if (rate != null && (rate < 1 || rate > HIGHEST_RATE)) {
            throw new BadInputException(
                    "the rate must be from 1 to " + HIGHEST_RATE + " operations a second, not " + rate);
        }
        if (time != null && (time.toMillis() < 1 || time.compareTo(LONGEST_TIME) > 0)) {
            throw new BadInputException("the time must be from 1ms to 60min, not " + time.toMillis() + "ms");
        }
    }
}
