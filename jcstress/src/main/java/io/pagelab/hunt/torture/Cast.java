package io.pagelab.hunt.torture;

import io.pagelab.Handle;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The threads of a round. One thread directs them; any may call the rest. */
final class Cast {
    private static final int MOST_STUCK_NAMED = 4;

    private final Stage stage;
    private final Siege siege;
    private final Handle foreignHandle;
    private final List<Operation> lots = new ArrayList<>();
    private final List<Actor> actors = new ArrayList<>();
    private final List<Thread> threads = new ArrayList<>();

    /** For the directing thread. */
    Cast(Stage stage, Guests guests) {
        this.stage = stage;
        this.siege = new Siege(stage);
        this.foreignHandle = stage.pool().newHandle();
        foreignHandle.faults(); // The first use makes it this thread's.
        stage.plan().weights().forEach((operation, weight) -> lots.addAll(Collections.nCopies(weight, operation)));
        Plan.Crowd crowd = stage.plan().crowd();
        Thread.Builder builder = (crowd.virtual()
                        ? Thread.ofVirtual()
                        : Thread.ofPlatform().daemon())
                .name("actor-", 0)
                .uncaughtExceptionHandler((_, failure) -> stage.signals().fail(failure));
        for (int number = 0; number < crowd.threads(); number++) {
            actors.add(new Actor(this, stage, guests, number));
            threads.add(builder.unstarted(actors.getLast()));
        }
    }

    void start() {
        threads.forEach(Thread::start);
    }

    void interruptOne(Dice dice) {
        dice.among(threads).interrupt();
    }

    /** Tells them to stop, and waits until they have. */
    void stop() throws InterruptedException {
        stage.signals().end();
        for (Thread thread : threads) {
            thread.join();
        }
    }

    Operation anyOperation(Dice dice) {
        return dice.among(lots);
    }

    Handle foreignHandle() {
        return foreignHandle;
    }

    Siege siege() {
        return siege;
    }

    /** The first few threads that are in a step, by name. */
    Map<String, Actor.Step> steps() {
        Map<String, Actor.Step> steps = new LinkedHashMap<>();
        for (int number = 0; number < actors.size() && steps.size() < MOST_STUCK_NAMED; number++) {
            Actor.Step step = actors.get(number).step();
            if (step != null) {
                steps.put(threads.get(number).getName(), step);
            }
        }
        return steps;
    }
}
