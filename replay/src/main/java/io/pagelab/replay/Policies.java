package io.pagelab.replay;

import io.pagelab.PagePool;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.model.LruMemory;
import io.pagelab.replay.model.Memory;
import io.pagelab.replay.model.NextUses;
import io.pagelab.replay.model.OptMemory;
import io.pagelab.replay.model.PoolMemory;
import io.pagelab.replay.model.PoolSettings;
import io.pagelab.replay.plugin.Plugins;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/** The chosen policies, and the memory that stands for each. */
final class Policies implements Serializable {
    static final String OPT = "opt";
    private static final long serialVersionUID = 1L;
    private static final String LRU = "lru";
    private static final List<String> MODELS = List.of(LRU, OPT);

    @SuppressWarnings("serial") // The JDK's own list.
    private final List<String> names;

    private final PoolSettings settings;

    Policies(List<String> names, PoolSettings settings) {
        requireNoPluginNamedAsModel();
        names.stream().filter(name -> !MODELS.contains(name)).forEach(Policies::requireKnown);
        this.names = names;
        this.settings = settings;
    }

    static List<String> choices() {
        requireNoPluginNamedAsModel();
        return Stream.concat(PagePool.policies().stream(), MODELS.stream()).toList();
    }

    /** Those of the {@link #choices} that can run under this reclaimer. */
    static List<String> allFor(String reclaimer) {
        return choices().stream()
                .filter(policy -> MODELS.contains(policy) || PoolSettings.goTogether(reclaimer, policy))
                .toList();
    }

    private static void requireNoPluginNamedAsModel() {
        MODELS.forEach(model -> Plugins.requireUnused(model, "a reference model"));
    }

    /** The builder knows a built-in name without the search for providers, which takes as long as a short replay. */
    private static void requireKnown(String name) {
        try {
            PagePool.builder().policy(name);
        } catch (IllegalArgumentException _) {
            throw BadInputException.unknown("policy", name, choices());
        }
    }

    List<String> names() {
        return names;
    }

    /** Whether running out of memory is the doing of the user's settings, and not a failure. */
    boolean limitsMemory() {
        return settings.limitsMemory();
    }

    /** Fails unless every policy can run with that many frames. {@code subject} starts the message. */
    void checkPools(long frames, String subject) {
        for (String policy : names) {
            if (!MODELS.contains(policy)) {
                try {
                    // Only the pool knows all its rules, and one for a single page is cheap.
                    new PoolMemory(settings, policy, 1, frames).close();
                } catch (IllegalArgumentException e) {
                    String file = settings.config().isGiven() ? settings.config() + ": " : "";
                    throw new BadInputException(file + subject + e.getMessage(), e);
                } catch (RuntimeException | LinkageError _) {
                    // A policy or store that is broken fails its own runs, which name it, and no others.
                }
            }
        }
    }

    String reclaimerOf(String policy) {
        return MODELS.contains(policy) ? PoolSettings.DEMAND : settings.reclaimer();
    }

    Memory memory(String policy, NextUses nextUses, int pages, long frames) {
        return switch (policy) {
            case LRU -> new LruMemory(pages, frames);
            case OPT -> new OptMemory(nextUses, frames);
            default -> new PoolMemory(settings, policy, pages, frames);
        };
    }
}
