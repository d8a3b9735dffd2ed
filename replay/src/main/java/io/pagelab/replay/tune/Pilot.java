package io.pagelab.replay.tune;

import io.pagelab.error.OutOfFramesException;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.load.Outcome;
import io.pagelab.replay.load.Scenario;
import io.pagelab.replay.virtual.VirtualRun;
import java.time.Duration;

/** Tries the defaults on a short stretch, to learn that the pool takes them and how fast the model runs. */
final class Pilot {
    private static final int OPERATIONS = 10_000;

    /** Fewer would not turn the pool over. */
    private static final int FEWEST_OPERATIONS_PER_FRAME = 4;

    private Pilot() {}

    /** As much of {@code part}, by doubling, as a search and a survey should get through in {@code time}. */
    static Scenario shorten(Space space, Scenario part, Duration time, Journal journal) {
        Scenario pilot = part.first(OPERATIONS);
        // Never taken from the journal, whose runs are worthless if the pool or the model has changed since.
        journal.requireSame("machine or build of pagelab", Inputs.fingerprint(Outcomes.text(run(space, pilot))));
        String operations = journal.remember("operations to screen", () -> {
            double each = (double) time.toNanos() / (Search.allowance(space) + Survey.EVALUATIONS);
            long fewest = Math.max(OPERATIONS, (long) FEWEST_OPERATIONS_PER_FRAME * part.frames());
            int length = pilot.operations();
            while (length < part.operations() && (length < fewest || 2 * nanos(space, part.first(length)) < each)) {
                length *= 2;
            }
            return String.valueOf(length);
        });
        return part.first(Integer.parseInt(operations));
    }

    static BadInputException outOfMemory() {
        return new BadInputException("the pool runs out of memory with its defaults; give it more frames or swap");
    }

    /** The faster of two runs, since the compiler or another process may have held one up. */
    private static long nanos(Space space, Scenario scenario) {
        long least = Long.MAX_VALUE;
        for (int attempt = 0; attempt < 2; attempt++) {
            long start = System.nanoTime();
            run(space, scenario);
            least = Math.min(least, System.nanoTime() - start);
        }
        return least;
    }

    private static Outcome run(Space space, Scenario scenario) {
        try {
            return VirtualRun.of(scenario, space.config(space.defaults()));
        } catch (IllegalArgumentException e) {
            throw new BadInputException(String.valueOf(e.getMessage()), e);
        } catch (OutOfFramesException e) {
            throw (BadInputException) outOfMemory().initCause(e);
        }
    }
}
