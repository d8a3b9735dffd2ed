package io.pagelab.bench.cache;

import io.pagelab.replay.input.ConfigFile;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * How a row's pool differs from the library's default, besides its policy and store.
 *
 * @param extraFrames what these settings need on top of the usual frames to keep every page resident
 */
public record Tuning(String reclaimer, ConfigFile config, int extraFrames) implements Serializable {
    public static final Tuning DEFAULT = new Tuning("kswapd", ConfigFile.NONE, 0);

    public boolean hasDefaultReclaimer() {
        return reclaimer.equals(DEFAULT.reclaimer);
    }

    /** For jmh.json. Defaults are left out, so that a default row matches the same row of any other build. */
    public Map<String, String> asParameters() {
        Map<String, String> parameters = new LinkedHashMap<>();
        if (!hasDefaultReclaimer()) {
            parameters.put("reclaimer", reclaimer);
        }
        if (config.isGiven()) {
            parameters.put("config", config.toString());
        }
        return parameters;
    }
}
