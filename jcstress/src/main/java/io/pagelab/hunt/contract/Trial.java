package io.pagelab.hunt.contract;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** The record of one clause's test. Any thread may call any method. */
final class Trial {
    static final class Breach extends RuntimeException {
        private static final long serialVersionUID = 1;

        Breach(String message) {
            super(message);
        }
    }

    private record Step(String action, long page) {}

    private static final int STEPS_KEPT = 12;

    private final long seed;
    private final Path folder;
    private final boolean builtIn;
    private final Map<String, String> settings = new LinkedHashMap<>();
    private final Deque<Step> lastSteps = new ArrayDeque<>();
    private long steps;
    private @Nullable String caution;

    Trial(long seed, Path folder, boolean builtIn) {
        this.seed = seed;
        this.folder = folder;
        this.builtIn = builtIn;
    }

    /** A new generator, which starts the same each time. */
    SplittableRandom random() {
        return new SplittableRandom(seed);
    }

    /** Empty at the start. */
    Path folder() {
        return folder;
    }

    void require(boolean kept, String breach) {
        if (!kept) {
            throw new Breach(breach);
        }
    }

    /** For what the built-in ones do although the pool can cope without it. A plugin that does not gets a caution. */
    synchronized void prefer(boolean kept, String shortfall) {
        require(kept || !builtIn, shortfall);
        if (!kept && caution == null) {
            caution = shortfall;
        }
    }

    /** Starts on a new pool or store. */
    synchronized void begin(String setting, Object value) {
        settings.put(setting, value.toString());
        lastSteps.clear();
    }

    /** Notes a call that is about to be made. A trial that takes no more steps has hung. */
    synchronized void step(String action, long page) {
        if (lastSteps.size() == STEPS_KEPT) {
            lastSteps.removeFirst();
        }
        lastSteps.addLast(new Step(action, page));
        steps++;
    }

    synchronized long steps() {
        return steps;
    }

    synchronized List<String> events() {
        return lastSteps.stream()
                .map(step -> step.action() + " page " + step.page())
                .toList();
    }

    synchronized Map<String, String> settings() {
        return new LinkedHashMap<>(settings);
    }

    synchronized Optional<String> caution() {
        return Optional.ofNullable(caution);
    }
}
