package io.pagelab.gate.fork;

import io.pagelab.lockstep.Messages.Reading;
import io.pagelab.lockstep.Messages.RunFork;
import io.pagelab.lockstep.Messages.Signal;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeoutException;

/** One fork, from its start to its exit. It stands still except during its turns. For one thread. */
final class RunningFork {
    /** Other threads may stir in one of this many turns, as the JDK's own do. */
    private static final int TURNS_PER_LAPSE = 10;

    private final Side side;
    private final Deadline deadline;
    private final List<Reading> measured = new ArrayList<>();
    private final List<Duration> turns = new ArrayList<>();
    private long turnStart;

    private long compilerMillis;
    private long compilerMillisWhenWarm;
    private long process;
    private int turnsTaken;
    private int turnsWithOthers;
    private boolean done;

    private RunningFork(Side side, Deadline deadline) {
        this.side = side;
        this.deadline = deadline;
    }

    /** Returns while the JVM is still starting. */
    static RunningFork start(Side side, RunFork order, Deadline deadline)
            throws IOException, InterruptedException, TimeoutException {
        side.order(order, deadline);
        return new RunningFork(side, deadline);
    }

    void awaitReady() throws IOException, InterruptedException, TimeoutException {
        if (side.await(deadline) != Signal.FORK_READY) {
            throw endedEarly();
        }
    }

    boolean wantsTurn() {
        return !done;
    }

    /** Whether the benchmark has so far kept to the threads that JMH gave it. */
    boolean hasWorkedAlone() {
        return turnsTaken > 1 && turnsWithOthers <= turnsTaken / TURNS_PER_LAPSE;
    }

    long process() {
        return process;
    }

    void takeTurn() throws IOException, InterruptedException, TimeoutException {
        beginTurn();
        awaitEndOfTurn();
    }

    void beginTurn() {
        turnStart = System.nanoTime();
        side.reply(Signal.GO);
    }

    void awaitEndOfTurn() throws IOException, InterruptedException, TimeoutException {
        if (!(side.await(deadline) instanceof Reading reading)) {
            throw endedEarly();
        }
        compilerMillis = reading.compilerMillis;
        process = reading.process;
        done = reading.last;
        // Set-up and tear-down say nothing about the benchmark.
        if (turnsTaken++ > 0 && !done && !reading.alone) {
            turnsWithOthers++;
        }
        if (reading.measured) {
            measured.add(reading);
            turns.add(Duration.ofNanos(System.nanoTime() - turnStart));
        } else {
            compilerMillisWhenWarm = compilerMillis;
        }
    }

    /** After the last turn. */
    void letGo() {
        side.reply(Signal.GO);
    }

    Fork awaitExit(boolean pinned) throws IOException, InterruptedException, TimeoutException {
        side.await(deadline);
        Fork fork = new Fork(
                List.copyOf(measured),
                turns.stream().sorted().toList().get(turns.size() / 2),
                Duration.ofMillis(compilerMillis - compilerMillisWhenWarm),
                pinned);
        if (!(fork.score() > 0 && Double.isFinite(fork.score()))) {
            throw side.failure("it scored " + fork.score() + " " + fork.unit());
        }
        return fork;
    }

    private ForkFailure endedEarly() throws InterruptedException {
        return side.failure("its JVM exited before its last iteration");
    }
}
