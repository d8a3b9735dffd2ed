package io.pagelab.replay.study;

import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Streams of requests for runs of frames, in a memory of {@link #FRAMES}. Time is counted in requests. */
enum FitWorkload {
    BUFFERS("small requests, and now and then a short-lived buffer of a quarter to three quarters of the memory") {
        @Override
        Request request(int time, SplittableRandom random) {
            return time % 10 == 9
                    ? new Request(random.nextInt(FRAMES / 4, 3 * FRAMES / 4), random.nextInt(1, 8))
                    : new Request(random.nextInt(1, 17), lifeOfAbout(100, random));
        }
    },

    STREAM("mixed sizes that are freed in order") {
        @Override
        Request request(int time, SplittableRandom random) {
            return new Request(random.nextInt(1, 65), 116);
        }
    },

    RECURRING("four sizes that recur, freed at random") {
        @Override
        Request request(int time, SplittableRandom random) {
            return new Request(List.of(7, 18, 45, 70).get(random.nextInt(4)), lifeOfAbout(95, random));
        }
    },

    /** A smaller request that goes into a small hole leaves a sliver. In a large one it leaves room for a larger. */
    GAPS("batches of similar mid-sized requests, the smaller ones first, in fixed holes of 32 and 56 frames") {
        private static final int PAIR = 32 + 56 + 2;
        private static final int PAIRS = FRAMES / PAIR;

        @Override
        Request request(int time, SplittableRandom random) {
            int place = time % (3 * PAIRS);
            return new Request(place < PAIRS ? random.nextInt(21, 26) : random.nextInt(29, 33), 3 * PAIRS - place);
        }

        @Override
        IntStream reserved() {
            return IntStream.range(0, FRAMES)
                    .filter(frame -> frame >= PAIRS * PAIR || frame % PAIR == 32 || frame % PAIR == PAIR - 1);
        }
    },

    FOLIOS("folios of 2 to 64 pages in a whole pool, unmapped at random") {
        @Override
        Request request(int time, SplittableRandom random) {
            return new Request(2 << random.nextInt(6), lifeOfAbout(160, random));
        }
    };

    static final int FRAMES = 4096;

    /** A run of {@code length} frames, given back {@code life} requests later. */
    record Request(int length, int life) {}

    final String description;

    FitWorkload(String description) {
        this.description = description;
    }

    abstract Request request(int time, SplittableRandom random);

    /** The frames that are never free. */
    IntStream reserved() {
        return IntStream.empty();
    }

    String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    private static int lifeOfAbout(int mean, SplittableRandom random) {
        return 1 + (int) (random.nextExponential() * mean);
    }
}
