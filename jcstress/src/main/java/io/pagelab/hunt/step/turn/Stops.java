package io.pagelab.hunt.step.turn;

import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Numbers the steps of one race, and stops whichever thread takes the chosen ones. For the thread whose turn it is. */
public final class Stops {
    private final long[] chosen;
    private final @Nullable StepLog log;
    private final Predicate<Actor> stoppable;
    private final IntConsumer stop;
    private long steps;
    private int made;

    /**
     * @param chosen the numbers of steps, in rising order
     * @param stop holds the calling thread; it is told which of the run's stops this is, from 1
     */
    public Stops(List<Long> chosen, @Nullable StepLog log, Predicate<Actor> stoppable, IntConsumer stop) {
        this.chosen = chosen.stream().mapToLong(Long::longValue).toArray();
        this.log = log;
        this.stoppable = stoppable;
        this.stop = stop;
    }

    public int made() {
        return made;
    }

    void before(Actor actor, long path, Step.Kind kind, String name) {
        steps++;
        if (log != null) {
            boolean actsOnRead = kind == Step.Kind.VOLATILE_WRITE && actor.lastStep == Step.Kind.READ;
            log.add(steps, actor.name(), path, name, stoppable.test(actor), actsOnRead);
            actor.lastStep = kind;
        }
        if (made < chosen.length && chosen[made] == steps) {
            long number = steps;
            stop.accept(++made);
            if (log != null) {
                log.resumed().add(number);
            }
        }
    }
}
