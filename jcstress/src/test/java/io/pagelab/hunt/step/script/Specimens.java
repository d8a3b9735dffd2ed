package io.pagelab.hunt.step.script;

import static io.pagelab.hunt.step.search.Party.party;
import static io.pagelab.hunt.step.turn.Violation.require;

import io.pagelab.hunt.step.search.Catalog;
import io.pagelab.hunt.step.search.Scene;
import io.pagelab.hunt.step.search.Script;
import io.pagelab.monitor.Monitor;
import io.pagelab.policy.Fifo;
import io.pagelab.reclaim.Daemons;
import io.pagelab.spi.Policy;
import io.pagelab.spi.ReclaimPass;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/** Scripts with a known fault each. They are in this package so that their accesses are steps. */
public final class Specimens implements Catalog {
    private volatile int counter;

    @Override
    public List<Script> scripts() {
        return List.of(
                new Script("lost-update", "no update is lost", this::lostUpdate),
                new Script("weak-flag", "one thread is inside", Specimens::weakFlag),
                new Script("monitor", "nothing blocks", this::monitor),
                new Script("endless-loop", "everything ends", this::endlessLoop),
                new Script("dying-daemon", "daemons live", Specimens::dyingDaemon),
                new Script("open-pool", "nothing outside a run knows its pool", Specimens::openPool),
                new Script("locked-policy", "the others go on", Specimens::lockedPolicy),
                new Script("shootdown", "the others go on", FreezeScripts::fault).over("tlb.mode", "eager"));
    }

    private void lostUpdate(Scene scene) {
        counter = 0;
        Runnable increment = () -> {
            int before = counter;
            counter = before + 1;
        };
        scene.race(party("one", increment), party("other", increment));
        require(counter == 2, "the count is %d", counter);
    }

    private static void weakFlag(Scene scene) {
        var taken = new AtomicBoolean();
        var inside = new AtomicInteger();
        Runnable enter = () -> {
            if (!taken.get()) {
                taken.set(true);
                require(inside.incrementAndGet() == 1, "two are inside");
                inside.decrementAndGet();
                taken.set(false);
            }
        };
        scene.race(party("one", enter), party("other", enter));
    }

    private void monitor(Scene scene) {
        scene.race(party("blocker", () -> {
            synchronized (this) {
                counter = 0;
            }
        }));
    }

    private void endlessLoop(Scene scene) {
        counter = 0;
        scene.race(party("spinner", () -> {
            while (counter == 0) {
                Thread.onSpinWait();
            }
        }));
    }

    private static void dyingDaemon(Scene scene) {
        var daemons = new Daemons(System::nanoTime);
        daemons.add("reclaimer", _ -> {
            throw new IllegalStateException("out of order");
        });
        daemons.start();
        scene.race(party("bystander", () -> {}));
    }

    private static void openPool(Scene scene) {
        Monitor monitor = Inner.partsOf(scene.open("frames=1")).monitor();
        var registrations = (Queue<?>) new Inner(monitor).field("registrations").target();
        require(monitor == Monitor.NONE && registrations.isEmpty(), "the pool is monitored");
    }

    /** A list lock, as the designs have upstream. */
    private static void lockedPolicy(Scene scene) {
        scene.open("frames=16", pool -> pool.policy(host -> new Locked(new Fifo(host), new ReentrantLock())));
        Pages pages = Pages.anonymous(scene, 17);
        pages.add(0, 16);
        scene.freeze(party("evictor", () -> pages.add(16)), FreezeScripts.others(scene));
    }

    private record Locked(Policy policy, Lock lock) implements Policy {
        @Override
        public boolean admit(int frame, int shadow) {
            return policy.admit(frame, shadow);
        }

        @Override
        public boolean reclaim(ReclaimPass pass) {
            lock.lock();
            try {
                return policy.reclaim(pass);
            } finally {
                lock.unlock();
            }
        }
    }
}
