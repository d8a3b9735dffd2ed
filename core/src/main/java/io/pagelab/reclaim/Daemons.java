package io.pagelab.reclaim;

import io.pagelab.memory.Patience;
import io.pagelab.memory.Simulator;
import io.pagelab.monitor.Monitor;
import io.pagelab.spi.Reclaimer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The background work of one pool: state machines that each get a thread, or are all stepped by the caller. Add them
 * while the pool is being put together; after that any thread may call any other method.
 */
public final class Daemons {
    private static final Duration STOP_WAIT = Duration.ofSeconds(5);

    private final LongSupplier clock;
    private final @Nullable Simulator simulator;
    private final Monitor monitor;
    private final List<ReclaimerDriver> drivers = new ArrayList<>();

    /** For those that belong to no pool. */
    public Daemons(LongSupplier clock) {
        this(clock, Monitor.NONE);
    }

    public Daemons(LongSupplier clock, Monitor monitor) {
        this.monitor = monitor;
        this.clock = clock;
        this.simulator = Simulator.of(clock);
    }

    /** {@code step} is told the time, and answers as {@link Reclaimer#step} does. Its first step is due at once. */
    public ReclaimerDriver add(String name, LongUnaryOperator step) {
        var driver = new ReclaimerDriver(name, simulator == null ? step : timed(step, simulator), clock, monitor);
        drivers.add(driver);
        return driver;
    }

    /** In the order of adding. */
    public ReclaimerDriver get(int index) {
        return drivers.get(index);
    }

    /** Call it once, before any fault. If the system refuses a thread, none is left running. */
    public void start() {
        try {
            drivers.forEach(simulator == null ? ReclaimerDriver::start : driver -> driver.start(simulator));
        } catch (RuntimeException | Error refused) {
            stop();
            throw refused;
        }
    }

    /** Steps each in turn, until nothing is due and none has woken another. */
    public void runDue() {
        boolean again = true;
        while (again) {
            drivers.forEach(ReclaimerDriver::runDue);
            again = false;
            for (ReclaimerDriver driver : drivers) {
                again |= driver.isWoken();
            }
        }
    }

    /** Runs {@code action} while none is in a step. */
    public void whilePaused(Runnable action) {
        pauseFrom(0, action);
    }

    /** Ends stepping for good, and waits for the threads, unless a hung store keeps them. */
    public void stop() {
        drivers.forEach(ReclaimerDriver::stop);
        var patience = new Patience(STOP_WAIT.toNanos());
        drivers.forEach(driver -> driver.awaitEnd(patience));
    }

    private static LongUnaryOperator timed(LongUnaryOperator step, Simulator simulator) {
        return now -> {
            simulator.step();
            return step.applyAsLong(now);
        };
    }

    private void pauseFrom(int index, Runnable action) {
        if (index == drivers.size()) {
            action.run();
        } else {
            drivers.get(index).whilePaused(() -> pauseFrom(index + 1, action));
        }
    }
}
