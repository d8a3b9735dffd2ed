package io.pagelab.hunt.step.turn;

import java.util.function.BooleanSupplier;

/** A thread under the {@link Scheduler}, and what it waits for. Only the thread whose turn it is may touch one. */
public final class Actor {
    /** Of the actors that can run, the first in this order does. */
    enum Rank {
        DIRECTOR,
        FAVOURED,
        PARTY,
        DAEMON
    }

    static final BooleanSupplier NEVER = () -> false;

    final Thread thread;
    final boolean isDaemon;
    Rank rank;

    /** It can run from this time on, or sooner if {@code until} holds. It starts out unable to. */
    long wakeAt = Long.MAX_VALUE;

    BooleanSupplier until = NEVER;
    boolean hasPermit;
    boolean hasBegun;
    boolean hasEnded;
    int stepsInTurn;
    Step.Kind lastStep = Step.Kind.OTHER;

    Actor(Thread thread, Rank rank) {
        this.thread = thread;
        this.isDaemon = rank == Rank.DAEMON;
        this.rank = rank;
    }

    public String name() {
        return thread.getName();
    }

    /** Whether the pool started it. */
    public boolean isDaemon() {
        return isDaemon;
    }

    public boolean hasEnded() {
        return hasEnded;
    }

    /** From now on it runs before all others that are not favoured. */
    public void favour() {
        rank = Rank.FAVOURED;
    }

    boolean canRun(long now) {
        return !hasEnded && (now >= wakeAt || until.getAsBoolean());
    }
}
