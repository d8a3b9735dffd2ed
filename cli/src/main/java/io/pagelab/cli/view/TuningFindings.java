package io.pagelab.cli.view;

import io.pagelab.replay.load.Outcome;
import io.pagelab.replay.load.Overload;
import io.pagelab.replay.tune.Aim;
import io.pagelab.replay.tune.PoolFile;
import io.pagelab.replay.tune.Screening;
import io.pagelab.report.view.Finding;
import io.pagelab.report.view.Numbers;
import io.pagelab.tune.Contest;
import io.pagelab.tune.Tuning;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/**
 * What a tuning comes to, in sentences.
 *
 * @param goal as {@link Aim#figure} gives it
 */
public record TuningFindings(Tuning tuning, OptionalDouble goal) {
    /** Below this, a live run says little about reclaim. */
    private static final int FEWEST_FAULTS = 100;

    public boolean missesGoal() {
        return goal.isPresent() && !aim().meets(tuning.after(), goal.getAsDouble());
    }

    /** It says what it was tuned for, and holds an unconfirmed finalist as comments. */
    public String poolFile() {
        List<String> comments = new ArrayList<>(
                List.of("From pagelab tune, for " + TuningWords.circumstances(tuning.scenario()), result().text()));
        if (tuning.winner().isEmpty()) {
            tuning.hopeful().ifPresent(contest -> {
                comments.add("The finalist that is not confirmed:");
                contest.finalist().setting().keys().forEach((key, value) -> comments.add("  " + key + " = " + value));
            });
        }
        return PoolFile.text(tuning.space(), tuning.scenario(), tuning.chosen().setting(), comments);
    }

    List<Finding> all() {
        List<Finding> findings = new ArrayList<>();
        overload()
                .ifPresent(
                        overload -> findings.add(new Finding("Rate too high", Finding.Tone.BAD, overload.describe())));
        findings.add(result());
        tuning.winner().ifPresent(_ -> findings.add(price()));
        if (goal.isPresent()) {
            findings.add(goalFinding(goal.getAsDouble()));
        } else if (aim() == Aim.STALL && tuning.chosen().outcome().stallNanos() > 0) {
            findings.add(new Finding("Stalls remain", Finding.Tone.NEUTRAL, outlook(0, "is free of stalls")));
        }
        return findings;
    }

    List<String> notes() {
        List<String> notes = new ArrayList<>();
        if (tuning.resumedRuns() > 0) {
            notes.add("Resumed: " + Numbers.counted(tuning.resumedRuns(), "run") + " came from the journal.");
        }
        if (tuning.screening().cutShort()) {
            notes.add("Time ran out during the screening; more --minutes would let it finish.");
        }
        if (tuning.before().faults() < FEWEST_FAULTS) {
            notes.add("A live run had only " + Numbers.counted(tuning.before().faults(), "fault")
                    + ", so the reclaimer had little to do. Check --frames and --rate.");
        }
        if (tuning.space().policy().equals("mglru") && tuning.scenario().filePages() == 0) {
            notes.add("mglru.swappiness was not tuned: it weighs file pages against anonymous ones, and without"
                    + " --file-pages all are anonymous.");
        }
        if (tuning.scenario().threads() >= Runtime.getRuntime().availableProcessors()) {
            notes.add("The threads leave the reclaimer no processor of its own on this machine.");
        }
        return notes;
    }

    /** The live one, or else the model's: a slow machine can hide the store's limit, but not lift it. */
    Optional<Overload> overload() {
        Screening screening = tuning.screening();
        return tuning.overload()
                .or(() -> Overload.of(screening.scenario(), screening.defaults().outcome()));
    }

    private Aim aim() {
        return tuning.objective().aim();
    }

    private Finding result() {
        return tuning.winner()
                .map(this::confirmed)
                .or(() -> tuning.hopeful().map(this::unconfirmed))
                .orElseGet(() -> new Finding(
                        "Defaults kept",
                        Finding.Tone.NEUTRAL,
                        "Nothing beats the defaults, so they are kept: " + whyNothingWon()));
    }

    private Finding confirmed(Contest winner) {
        Outcome before = tuning.before();
        Outcome after = tuning.after();
        return new Finding(
                "Confirmed",
                Finding.Tone.GOOD,
                "In " + Numbers.counted(winner.pairs().size(), "live pair") + ", " + aim().costName() + " fell from "
                        + TuningWords.cost(aim(), before) + " to " + TuningWords.cost(aim(), after)
                        + " in the average run, and direct reclaims went from " + Numbers.whole(before.directReclaims())
                        + " to " + Numbers.whole(after.directReclaims()) + ".");
    }

    private Finding unconfirmed(Contest hopeful) {
        OptionalInt more = hopeful.pairsToSettle();
        return new Finding(
                "Not confirmed",
                Finding.Tone.DOUBTFUL,
                "The defaults are kept. A finalist changed " + aim().costName() + " by "
                        + TuningWords.change(hopeful.change().slowdown()) + " live, but "
                        + Numbers.counted(hopeful.pairs().size(), "pair") + " cannot tell that from noise. "
                        + (more.isPresent()
                                ? "About " + Numbers.whole(more.getAsInt()) + " more would; raise --minutes."
                                : "Try a quieter machine."));
    }

    private String whyNothingWon() {
        String limit = TuningWords.limit(tuning.objective());
        if (aim() == Aim.STALL && tuning.before().directReclaims() == 0) {
            return "they never stalled live.";
        }
        if (tuning.contests().isEmpty()) {
            return "in virtual time, none of "
                    + Numbers.counted(tuning.screening().trials().size() - 1L, "other setting") + " had less "
                    + aim().costName() + " within " + limit + ".";
        }
        return "no finalist cut " + aim().costName() + " by " + Numbers.whole(Math.round(100 * Contest.THRESHOLD))
                + "% live, within " + limit + "."
                + (tuning.contests().stream().anyMatch(Contest::isInTheRunning)
                        ? " Not all had a verdict in time."
                        : "");
    }

    private Finding price() {
        Outcome before = tuning.before();
        Outcome after = tuning.after();
        return new Finding(
                "Price",
                Finding.Tone.NEUTRAL,
                "Faults changed by " + TuningWords.change((double) before.faults(), (double) after.faults())
                        + ". On average " + TuningWords.memory(after.meanFreeFrames(), tuning.scenario())
                        + " stay free, "
                        + Numbers.percent(
                                after.meanFreeFrames() / tuning.scenario().frames())
                        + " of the pool, against " + TuningWords.memory(before.meanFreeFrames(), tuning.scenario())
                        + ".");
    }

    private Finding goalFinding(double wanted) {
        String text = "The goal is " + aim().spell(wanted) + ", and the result has "
                + aim().spell(aim().figure(tuning.after())) + " live.";
        return missesGoal()
                ? new Finding("Aim not met", Finding.Tone.BAD, text + " " + outlook(wanted, "meets it"))
                : new Finding("Aim met", Finding.Tone.GOOD, text);
    }

    /** What the screening says about getting that far. */
    private String outlook(double wanted, String achieves) {
        long usual = tuning.screening().defaults().outcome().faults();
        Optional<Long> faults = tuning.screening()
                .cheapestThatMeets(aim(), wanted)
                .map(trial -> trial.outcome().faults());
        if (faults.isEmpty()) {
            return "In virtual time no setting " + achieves
                    + ", however many faults it may cost. That takes more frames, a faster store or a lower rate.";
        }
        String price = TuningWords.change((double) usual, (double) faults.get());
        return tuning.objective().allows(faults.get(), usual)
                ? "In virtual time a setting " + achieves + " at " + price
                        + " faults, but the live runs did not bear it out."
                : "In virtual time no setting " + achieves + " within " + TuningWords.limit(tuning.objective())
                        + ". The cheapest that was tried costs " + price + "; see --extra-faults.";
    }
}
