package io.pagelab.hunt.step.turn;

import java.lang.foreign.Arena;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One run, in which threads take turns. A thread keeps its turn until it waits, and time passes only when all wait. So
 * a run goes the same way on every machine, however slow. Only the thread whose turn it is may call the instance methods.
 *
 * <p>The volatile {@code running} is written at the end of a turn and read at the start of the next, which orders
 * everything else here, and in the code under test.
 */
@SuppressWarnings("ReferenceEquality") // Threads and actors are their identities.
public final class Scheduler {
    /** Below the pool's default limits, so that a wait which only they would end counts as a hang. */
    private static final Duration LONGEST_RUN = Duration.ofSeconds(3);

    /** A thread that never waits loses its turn after this many steps. */
    private static final int STEPS_PER_TURN = 50_000;

    private static final long NANOS_AFTER_LONG_TURN = Duration.ofMillis(10).toNanos();

    /** A run with more such turns has a loop without end. */
    private static final int MOST_LONG_TURNS = 6;

    private static @Nullable Scheduler current;

    private final List<Actor> actors = new ArrayList<>();
    private final List<Arena> arenas = new ArrayList<>();
    private final Semaphore allEnded = new Semaphore(0);
    private volatile Actor running;
    private long now;
    private int longTurns;
    private boolean holdsDaemons;
    private boolean isOver;
    private @Nullable Stops stops;
    private @Nullable Failure failure;

    /** Unwinds the threads that are left when a run is over. */
    private static final class Over extends Error {
        private static final long serialVersionUID = 1;

        Over() {
            super(null, null, false, false);
        }
    }

    private Scheduler(Runnable script) {
        running = add("script", Actor.Rank.DIRECTOR, script);
    }

    /** Runs {@code script} until it ends or any thread fails. Afterwards no thread and no arena of the run is left. */
    public static synchronized Optional<Failure> run(Runnable script) {
        var scheduler = new Scheduler(script);
        current = scheduler;
        Steps.reset();
        scheduler.handTo(scheduler.running);
        scheduler.allEnded.acquireUninterruptibly();
        scheduler.arenas.stream().filter(arena -> arena.scope().isAlive()).forEach(Arena::close);
        return Optional.ofNullable(scheduler.failure);
    }

    public static Scheduler current() {
        return Objects.requireNonNull(current, "woven code runs only under a scheduler");
    }

    /** In nanoseconds from the start of the run. */
    public long now() {
        return now;
    }

    public List<Actor> actors() {
        return actors;
    }

    /** Adds a thread, which runs once the caller waits. */
    public Actor start(String name, Runnable body) {
        Actor party = add(name, Actor.Rank.PARTY, body);
        party.wakeAt = now;
        return party;
    }

    /** While they are held, the pool's own threads get no turn. */
    public void holdDaemons(boolean held) {
        holdsDaemons = held;
    }

    /** Has {@code stops} see every step from now on. */
    public void watch(@Nullable Stops stops) {
        this.stops = stops;
    }

    public boolean canRun(Actor actor) {
        return !(holdsDaemons && actor.isDaemon) && actor.canRun(now);
    }

    public void sleep(long nanos) {
        await(Actor.NEVER, nanos);
    }

    public void await(BooleanSupplier condition) {
        await(condition, Long.MAX_VALUE);
    }

    /** Gives up the turn until {@code condition} holds, or at most for {@code nanos}. */
    public void await(BooleanSupplier condition, long nanos) {
        requireGoingOn();
        Actor self = running;
        self.until = condition;
        self.wakeAt = now + Math.min(nanos, Long.MAX_VALUE - now);
        self.stepsInTurn = 0;
        Actor next = next();
        if (next != self) {
            handTo(next);
            while (running != self) {
                LockSupport.park(this);
            }
        }
        requireGoingOn();
    }

    Actor running() {
        return running;
    }

    void step(long path, Step.Kind kind, String name) {
        requireGoingOn();
        Actor self = running;
        if (++self.stepsInTurn > STEPS_PER_TURN) {
            if (++longTurns > MOST_LONG_TURNS) {
                throw new Violation("it takes steps without end, and never waits");
            }
            sleep(NANOS_AFTER_LONG_TURN);
        }
        if (stops != null) {
            stops.before(self, path, kind, name);
        }
    }

    /** The actor cannot run until its {@code wakeAt} is set. */
    Actor add(String name, Actor.Rank rank, Runnable body) {
        var actor = new Actor(Thread.ofVirtual().name(name).unstarted(() -> act(body)), rank);
        actor.thread.setContextClassLoader(Scheduler.class.getClassLoader());
        actors.add(actor);
        return actor;
    }

    Actor actorOf(Thread thread) {
        return actors.stream().filter(actor -> actor.thread == thread).findAny().orElseThrow();
    }

    Arena adopt(Arena arena) {
        arenas.add(arena);
        return arena;
    }

    /** Ends the run. Only the first failure counts. */
    void fail(Failure first) {
        failure = isOver ? failure : first;
        isOver = true;
    }

    private void act(Runnable body) {
        Actor self = running;
        Steps.path = 0;
        try {
            body.run();
        } catch (Over expected) {
            isOver = true;
        } catch (Throwable thrown) {
            fail(Failure.of(self, thrown));
        }
        self.hasEnded = true;
        isOver |= self.rank == Actor.Rank.DIRECTOR;
        Actor next = next();
        if (next == self) {
            allEnded.release();
        } else {
            handTo(next);
        }
    }

    /** Once the run is over, each thread that has begun gets a turn to unwind. Then it returns the caller. */
    private Actor next() {
        while (!isOver) {
            Actor best = null;
            long soonest = Long.MAX_VALUE;
            for (Actor actor : actors) {
                if (canRun(actor)) {
                    best = best == null || actor.rank.compareTo(best.rank) < 0 ? actor : best;
                } else if (!actor.hasEnded && actor.wakeAt > now) {
                    soonest = Math.min(soonest, actor.wakeAt);
                }
            }
            if (best != null) {
                return best;
            }
            if (soonest > LONGEST_RUN.toNanos()) {
                fail(Failure.hang(actors, LONGEST_RUN));
            } else {
                now = soonest;
            }
        }
        return actors.stream()
                .filter(actor -> actor.hasBegun && !actor.hasEnded)
                .findFirst()
                .orElse(running);
    }

    private void handTo(Actor next) {
        boolean isNew = !next.hasBegun;
        next.hasBegun = true;
        running = next;
        if (isNew) {
            next.thread.start();
        } else {
            LockSupport.unpark(next.thread);
        }
    }

    private void requireGoingOn() {
        if (isOver) {
            throw new Over();
        }
    }
}
