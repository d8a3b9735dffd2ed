package io.pagelab.bench;

import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.model.PoolSettings;
import io.pagelab.replay.plugin.Plugins;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Which policies run under which reclaimer. */
public final class Pairings {
    private static final Map<String, String> OWN_POLICY =
            Map.of("xnu", "xnu", "lpet", "lpet", "cachelib", "cachelib-lru");

    private Pairings() {}

    /** The policy of the reclaimer's own design, if it has one. */
    public static Optional<String> ownPolicy(String reclaimer) {
        return Optional.ofNullable(OWN_POLICY.get(reclaimer));
    }

    /**
     * The policies that the user named and the reclaimer takes, or else those of the reclaimer's own design.
     *
     * @param notes gets a sentence if any are left out
     */
    static List<String> policiesFor(String reclaimer, List<String> named, Preset preset, List<String> notes) {
        if (named.isEmpty()) {
            String own = OWN_POLICY.get(reclaimer);
            return own == null
                    ? preset.policies()
                    : Stream.concat(Stream.of(own), Plugins.policies().stream())
                            .filter(policy -> PoolSettings.goTogether(reclaimer, policy))
                            .toList();
        }
        List<String> taken = new ArrayList<>(named);
        if (taken.removeIf(policy -> !PoolSettings.goTogether(reclaimer, policy))) {
            String rule = "the " + reclaimer + " reclaimer runs only with the " + OWN_POLICY.get(reclaimer) + " policy";
            if (taken.isEmpty()) {
                throw new BadInputException(rule + ", not with " + String.join(" or ", named));
            }
            notes.add("Some rows are left out: " + rule + ".");
        }
        return taken;
    }
}
