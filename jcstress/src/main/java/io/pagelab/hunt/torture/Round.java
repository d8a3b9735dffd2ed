package io.pagelab.hunt.torture;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One pool, from open to close. {@link #run} directs it on a thread of its own, and any thread may call the rest. */
final class Round implements Runnable {
    private static final Duration TICK = Duration.ofMillis(2);
    private static final int CLOSE_TRIES = 3;
    private static final int MOST_SIEGE_TICKS = 100;

    /** On a cold or starved JVM a round is stretched, up to a point, until it has done some work. */
    private static final int FEWEST_STEPS_PER_MILLI = 20;

    private static final int MOST_STRETCH = 5;

    private final Plan plan;
    private final Tally tally;
    private final Path folder;
    private final Signals signals = new Signals();
    private final Dice dice;
    private volatile @Nullable Stage opened;
    private volatile @Nullable Cast started;

    Round(Plan plan, Tally tally, Path folder) {
        this.plan = plan;
        this.tally = tally;
        this.folder = folder;
        this.dice = new Dice(~plan.seed());
    }

    Signals signals() {
        return signals;
    }

    @Override
    public void run() {
        try {
            var stage = new Stage(plan, signals, tally, folder);
            opened = stage;
            play(stage);
        } catch (IOException | InterruptedException | RuntimeException failure) {
            signals.fail(failure);
        }
    }

    /** If not, a failure is the harness's or the machine's, and says nothing about the pool. */
    boolean hasOpened() {
        return opened != null;
    }

    /** What a lack of progress means just now. */
    Violation hang(Duration patience) {
        Stage stage = opened;
        Cast cast = started;
        Map<String, Actor.Step> steps = cast == null ? Map.of() : cast.steps();
        var message = new StringBuilder("nothing has moved for " + patience.toSeconds() + " s");
        steps.forEach((thread, step) -> message.append("; " + thread + " is in " + Tally.label(step.operation())
                + " at " + step.view().page(step.index())));
        Page page = steps.values().stream()
                .findFirst()
                .map(step -> step.view().page(step.index()))
                .orElse(null);
        boolean closing = stage != null && stage.life() != View.Life.OPEN;
        return new Violation(closing ? Invariant.CLOSE : Invariant.PROGRESS, message.toString(), page);
    }

    /** After a finding: ends as many of the round's threads as a broken pool allows. It may never return. */
    void abandon() {
        Stage stage = opened;
        signals.end();
        if (stage != null) {
            stage.weather().clear();
            stage.closePool();
        }
    }

    private void play(Stage stage) throws IOException, InterruptedException {
        var guests = new Guests(new Judge(stage));
        var cast = new Cast(stage, guests);
        started = cast;
        cast.start();
        harass(stage, cast);
        if (plan.ending() != Plan.Ending.QUIET) {
            closeUnderThem(stage, cast);
        }
        stage.weather().clear();
        cast.stop();
        if (signals.failure() != null) {
            return;
        }
        var audit = new Audit(stage, guests);
        if (plan.ending() == Plan.Ending.QUIET) {
            tally.add(stage.pool().statistics());
            audit.run();
        }
        boolean discards = stage.life() != View.Life.CLOSED && stage.mayHaveLostFile();
        if (discards) {
            audit.insist(null, "closing the guests", guests::discardAll);
            audit.insist(null, "discarding the file", stage.file().region()::discard);
        }
        audit.insist(null, "close", stage::closePool);
        new Reads(new Judge(stage), cast.foreignHandle(), dice).get(stage.home(), 0);
        if (!discards) {
            stage.checkClosedFile();
        }
    }

    /** Interrupts threads in the middle of their calls, and fills and empties the disk. */
    private void harass(Stage stage, Cast cast) throws InterruptedException {
        long start = System.nanoTime();
        while (!hasLastedEnough(Duration.ofNanos(System.nanoTime() - start)) && !signals.isOver()) {
            if (stage.weather().strikes(Fault.INTERRUPT, 2)) {
                cast.interruptOne(dice);
            }
            if (plan.faults().contains(Fault.FULL_DISK) && dice.oneIn(4)) {
                stage.weather().setDiskFull(dice.oneIn(3));
            }
            Thread.sleep(TICK);
        }
    }

    private boolean hasLastedEnough(Duration lasted) {
        Duration planned = plan.crowd().duration();
        boolean didEnough = signals.progress() >= FEWEST_STEPS_PER_MILLI * planned.toMillis();
        return lasted.compareTo(didEnough ? planned : planned.multipliedBy(MOST_STRETCH)) >= 0;
    }

    private void closeUnderThem(Stage stage, Cast cast) throws InterruptedException {
        if (plan.ending() == Plan.Ending.CLOSE_UNDER_SIEGE) {
            stage.weather().clear();
            cast.siege().begin();
            long seen = -1;
            for (int ticks = 0; ticks < MOST_SIEGE_TICKS && seen != signals.progress(); ticks++) {
                seen = signals.progress();
                Thread.sleep(TICK.multipliedBy(2));
            }
        }
        tally.add(stage.pool().statistics());
        var judge = new Judge(stage);
        for (int tries = 0; tries < CLOSE_TRIES && judge.call(stage::closePool) != Result.DONE; tries++) {
            tally.add("scenes", "close-fails-first", tries == 0 ? 1 : 0);
            Thread.sleep(TICK);
            stage.weather().clear();
        }
    }
}
