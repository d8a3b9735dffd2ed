package io.pagelab.tune;

import io.pagelab.replay.load.Scenario;
import java.time.Duration;

/** Cuts a scenario into runs of one length, and starts again at its end. For one thread. */
final class Stretches {
    /** A trace's own timestamps may leave a stretch all but empty. It then goes on, up to this many lengths. */
    private static final int MOST_LENGTHS = 4;

    private static final int FEWEST_OPERATIONS = 1000;

    private final Scenario whole;
    private final Duration length;
    private int done;

    Stretches(Scenario whole, Duration length) {
        this.whole = whole;
        this.length = length;
    }

    Scenario next() {
        Scenario rest = whole.after(done);
        Scenario stretch = rest.first(length);
        if (stretch.operations() < FEWEST_OPERATIONS) {
            stretch = rest.first(length.multipliedBy(MOST_LENGTHS)).first(FEWEST_OPERATIONS);
        }
        done += stretch.operations();
        if (whole.operations() - done < Math.ceilDiv(stretch.operations(), 2)) {
            done = 0;
        }
        return stretch;
    }
}
