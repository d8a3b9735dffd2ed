package io.pagelab.replay.tune;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** Settings that nobody chose. */
public final class Draws {
    private static final int MOST_TRIES_EACH = 100;

    private Draws() {}

    /**
     * The defaults, and then points whose every dimension is uniform and independent. No two are the same, so the space of
     * a tiny pool may give fewer than {@code count}.
     */
    public static List<Setting> from(Space space, int count, long seed) {
        var random = new SplittableRandom(seed);
        int dimensions = space.dimensions().size();
        Stream<Setting> drawn =
                Stream.generate(() -> space.at(random.doubles(dimensions).toArray()));
        return Stream.concat(Stream.of(space.defaults()), drawn.limit((long) MOST_TRIES_EACH * count))
                .distinct()
                .limit(count)
                .toList();
    }
}
