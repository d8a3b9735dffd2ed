package io.pagelab.gate.fork;

import io.pagelab.lockstep.Messages.RunFork;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.random.RandomGenerator;

/**
 * Runs fork pairs. Who starts first and who takes the first turn are each drawn by lot, so that with the same code on
 * both sides a ratio is as likely as its inverse. After an exception no fork is left. For one thread.
 */
public final class Duet implements Closeable {
    private final Side baseline;
    private final Side candidate;
    private final RandomGenerator lots;
    private final Manner manner;

    public Duet(Side baseline, Side candidate, RandomGenerator lots, Manner manner) {
        this.baseline = baseline;
        this.candidate = candidate;
        this.lots = lots;
        this.manner = manner;
    }

    public Side side(Role role) {
        return role == Role.BASELINE ? baseline : candidate;
    }

    /**
     * Runs one pair.
     *
     * @throws ForkFailure if a side crashed, threw or hung
     * @throws TimeoutException if the deadline came first
     */
    public Pair run(Function<Role, RunFork> orders, Deadline deadline)
            throws IOException, InterruptedException, TimeoutException {
        Duration before = deadline.spent();
        boolean finished = false;
        try {
            Map<Role, Fork> forks = new EnumMap<>(Role.class);
            List<Role> roles = shuffled(List.of(Role.values()));
            if (manner == Manner.ALTERNATE) {
                for (Role role : roles) {
                    forks.putAll(runTogether(List.of(role), orders, deadline));
                }
            } else {
                forks.putAll(runTogether(roles, orders, deadline));
            }
            finished = true;
            return new Pair(
                    Objects.requireNonNull(forks.get(Role.BASELINE)),
                    Objects.requireNonNull(forks.get(Role.CANDIDATE)),
                    deadline.spent().minus(before));
        } finally {
            if (!finished) {
                close();
            }
        }
    }

    private Map<Role, Fork> runTogether(List<Role> roles, Function<Role, RunFork> orders, Deadline deadline)
            throws IOException, InterruptedException, TimeoutException {
        Map<Role, RunningFork> running = new EnumMap<>(Role.class);
        for (Role role : roles) {
            running.put(role, RunningFork.start(side(role), orders.apply(role), deadline));
        }
        List<RunningFork> forks = shuffled(List.copyOf(running.values()));
        for (RunningFork fork : forks) {
            fork.awaitReady();
        }
        Seats seats = new Seats(forks);
        RunFork order = orders.apply(roles.getFirst());
        if (order.warmsUp()) {
            warmUp(forks, order.warmups);
            if (manner == Manner.LOCK_STEP) {
                seats.take(order.row, lots);
            }
        }
        while (forks.stream().anyMatch(RunningFork::wantsTurn)) {
            takeOneTurnEach(forks);
            seats.check();
        }
        forks.forEach(RunningFork::letGo);
        Map<Role, Fork> results = new EnumMap<>(Role.class);
        for (Map.Entry<Role, RunningFork> fork : running.entrySet()) {
            results.put(fork.getKey(), fork.getValue().awaitExit(seats.areTaken()));
        }
        return results;
    }

    private static void warmUp(List<RunningFork> forks, int iterations)
            throws IOException, InterruptedException, TimeoutException {
        // The first holds the trial's set-up, which may be long, so both run it at once.
        forks.forEach(RunningFork::beginTurn);
        for (RunningFork fork : forks) {
            fork.awaitEndOfTurn();
        }
        for (int iteration = 1; iteration < iterations; iteration++) {
            takeOneTurnEach(forks);
        }
    }

    private static void takeOneTurnEach(List<RunningFork> forks)
            throws IOException, InterruptedException, TimeoutException {
        for (RunningFork fork : forks) {
            if (fork.wantsTurn()) {
                fork.takeTurn();
            }
        }
    }

    private <T> List<T> shuffled(List<T> oneOrTwo) {
        return lots.nextBoolean() ? oneOrTwo : oneOrTwo.reversed();
    }

    @Override
    public void close() {
        baseline.close();
        candidate.close();
    }
}
