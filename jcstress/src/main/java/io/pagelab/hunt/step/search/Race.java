package io.pagelab.hunt.step.search;

import io.pagelab.hunt.step.turn.Actor;
import io.pagelab.hunt.step.turn.Scheduler;
import io.pagelab.hunt.step.turn.StepLog;
import io.pagelab.hunt.step.turn.Stops;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Runs the parties of one scene under one schedule. The script's thread calls it, once. */
final class Race {
    /** Stands for all of the pool's own threads, as the one that starts. */
    static final String DAEMONS = "daemons";

    /** Long enough for the others to give up on a list's owner, and far below every limit that throws. */
    private static final long STOP_NANOS = Duration.ofMillis(2).toNanos();

    /** For how long after the parties the daemons' steps still belong to the race. */
    private static final long AFTERMATH_NANOS = Duration.ofMillis(1).toNanos();

    private final Schedule schedule;
    private final @Nullable StepLog log;
    private final List<String> starters = new ArrayList<>();
    private final Set<String> released = new HashSet<>();
    private final Set<String> prepared = new HashSet<>();
    private @Nullable Stops stops;
    private int stopped;
    private boolean freezes;
    private boolean isThawed;

    Race(Schedule schedule, @Nullable StepLog log) {
        this.schedule = schedule;
        this.log = log;
    }

    /** The threads that could have started. */
    List<String> starters() {
        return starters;
    }

    boolean freezes() {
        return freezes;
    }

    boolean madeAllStops() {
        return (stops == null ? 0 : stops.made()) == schedule.stops().size();
    }

    /** Each runs until it ends, waits or is stopped. A second stop lasts longer, so the first thread resumes in it. */
    void run(List<Party> parties, Runnable equip) {
        Scheduler scheduler = Scheduler.current();
        List<Actor> actors = prepare(parties, equip);
        scheduler.holdDaemons(false);
        actors.forEach(actor -> starters.add(actor.name()));
        if (scheduler.actors().stream().anyMatch(actor -> actor.isDaemon() && scheduler.canRun(actor))) {
            starters.add(DAEMONS);
        }
        scheduler.actors().stream()
                .filter(actor -> schedule.first().equals(actor.isDaemon() ? DAEMONS : actor.name()))
                .forEach(Actor::favour);
        watch(actor -> hasRival(actor, actors), count -> {
            stopped++;
            scheduler.sleep(count * STOP_NANOS);
            stopped--;
        });
        runToEnd(actors);
        scheduler.sleep(AFTERMATH_NANOS);
        scheduler.await(() -> stopped == 0);
        scheduler.watch(null);
    }

    /** The subject, or with none a daemon, stays stopped until the others have ended. They start only then. */
    void freeze(List<Party> subject, List<Party> others, Runnable equip) {
        Scheduler scheduler = Scheduler.current();
        freezes = true;
        scheduler.holdDaemons(true);
        List<Actor> subjects = prepare(subject, equip);
        List<Actor> rest = prepare(others, equip);
        Predicate<Actor> isSubject = subject.isEmpty() ? Actor::isDaemon : subjects::contains;
        watch(
                actor -> isSubject.test(actor)
                        && !released.contains(rest.getFirst().name()),
                _ -> {
                    stopped++;
                    scheduler.await(() -> isThawed);
                    stopped--;
                });
        release(subjects);
        scheduler.holdDaemons(!subject.isEmpty());
        if (subject.isEmpty()) {
            scheduler.await(() -> stopped > 0, AFTERMATH_NANOS);
        } else {
            scheduler.await(() -> stopped > 0 || haveEnded(subjects));
        }
        scheduler.holdDaemons(false);
        runToEnd(rest);
        isThawed = true;
        scheduler.await(() -> stopped == 0 && haveEnded(subjects));
        scheduler.watch(null);
    }

    private List<Actor> prepare(List<Party> parties, Runnable equip) {
        Scheduler scheduler = Scheduler.current();
        List<Actor> actors = new ArrayList<>();
        for (Party party : parties) {
            actors.add(scheduler.start(party.name(), () -> {
                equip.run();
                party.prelude().run();
                prepared.add(party.name());
                scheduler.await(() -> released.contains(party.name()));
                party.action().run();
            }));
            scheduler.await(() -> prepared.contains(party.name()));
        }
        return actors;
    }

    private void watch(Predicate<Actor> stoppable, IntConsumer stop) {
        stops = new Stops(schedule.stops(), log, stoppable, stop);
        Scheduler.current().watch(stops);
    }

    private void runToEnd(List<Actor> actors) {
        release(actors);
        Scheduler.current().await(() -> haveEnded(actors));
    }

    private void release(List<Actor> actors) {
        actors.forEach(actor -> released.add(actor.name()));
    }

    /** After a stop, the only rival that makes a second one worth trying is the thread that is still stopped. */
    private boolean hasRival(Actor actor, List<Actor> parties) {
        if (stops != null && stops.made() > 0) {
            return stopped > 0;
        }
        Scheduler scheduler = Scheduler.current();
        return scheduler.actors().stream()
                .filter(other -> !other.equals(actor))
                .anyMatch(other ->
                        other.isDaemon() ? scheduler.canRun(other) : parties.contains(other) && !other.hasEnded());
    }

    private static boolean haveEnded(List<Actor> actors) {
        return actors.stream().allMatch(Actor::hasEnded);
    }
}
