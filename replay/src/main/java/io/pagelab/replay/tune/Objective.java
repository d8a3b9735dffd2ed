package io.pagelab.replay.tune;

import io.pagelab.replay.load.Outcome;
import java.util.Comparator;

/**
 * An aim, and what may be paid for it.
 *
 * @param extraFaults the most faults beyond the defaults', as a share of those: 0.02 is 2 %
 */
public record Objective(Aim aim, double extraFaults) {
    public boolean allows(long faults, long defaultFaults) {
        return faults - defaultFaults <= extraFaults * defaultFaults;
    }

    /** The best first. Ties go to fewer faults, and then to less memory held free. */
    Comparator<Trial> thriftyRanking(Outcome defaults) {
        return ranking(defaults)
                .thenComparingLong(trial -> trial.outcome().faults())
                .thenComparingDouble(trial -> trial.outcome().meanFreeFrames());
    }

    /** The best first. Ties go to more room, which real threads may need though the model's do not. */
    Comparator<Trial> roomyRanking(Outcome defaults) {
        return ranking(defaults)
                .thenComparingInt(trial -> -trial.setting().levels().room());
    }

    /** Within the limit by cost, and beyond it by how far. */
    private Comparator<Trial> ranking(Outcome defaults) {
        return Comparator.comparing(
                Trial::outcome,
                Comparator.comparingLong((Outcome run) -> allows(run.faults(), defaults.faults()) ? 0 : run.faults())
                        .thenComparingLong(aim::cost));
    }
}
