package io.pagelab.hunt.torture;

import io.pagelab.Handle;
import io.pagelab.HandleOption;
import io.pagelab.ZoneKind;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** One thread of a round. It does one random operation after another, until the round is over. */
final class Actor implements Runnable {
    /** However late a thread starts, it does this much. */
    private static final int FEWEST_STEPS = 4;

    private static final int INTERRUPT_PERIOD = 50;

    /** A handle, and the operations that go through it. */
    private record Kit(Handle handle, Reads reads, Writes writes, Mappings mappings, Chores chores) {}

    /** What the thread is at, for the report of a hang. */
    record Step(Operation operation, View view, int index) {}

    private final Cast cast;
    private final Stage stage;
    private final Guests guests;
    private final Judge judge;
    private final int number;
    private final Dice dice;
    private volatile @Nullable Step step;

    Actor(Cast cast, Stage stage, Guests guests, int number) {
        this.cast = cast;
        this.stage = stage;
        this.guests = guests;
        this.judge = new Judge(stage);
        this.number = number;
        this.dice = new Dice(Ink.mix(stage.plan().seed() + number));
    }

    @Override
    public void run() {
        judge.call(this::work); // Opening a handle fails once the pool closes.
        step = null;
        stage.signals().advance();
    }

    @Nullable
    Step step() {
        return step;
    }

    private void work() {
        Kit kit = newKit();
        for (int steps = 0; steps < FEWEST_STEPS || !stage.signals().isOver(); steps++) {
            if (number % 2 == 0 && cast.siege().isOn()) {
                cast.siege().join(kit.handle);
                break;
            }
            Step next = choose();
            step = next;
            boolean interrupted = stage.weather().strikes(Fault.INTERRUPT, INTERRUPT_PERIOD);
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
            kit = perform(kit, next);
            if (!Thread.interrupted() && interrupted) {
                throw new Violation(
                        Invariant.INTERRUPTS,
                        Tally.label(next.operation) + " cleared its thread's interrupt",
                        next.view.page(next.index));
            }
            stage.tally().count(next.operation);
            stage.signals().advance();
        }
        if (!stage.weather().strikes(Fault.ABANDONED_HANDLE, 2)) {
            kit.handle.close();
        }
    }

    /** Many steps stay on their page or go to a hot few, so that there are hits to race with. Some go on to the next. */
    private Step choose() {
        Operation operation = cast.anyOperation(dice);
        Step last = step;
        if (last != null && dice.oneIn(3)) {
            return new Step(operation, last.view, last.index);
        }
        if (last != null && last.view.hasNeighbour(last.index) && dice.oneIn(4)) {
            return new Step(operation, last.view, last.index + 1);
        }
        Guests.Guest guest = dice.oneIn(2) ? guests.any(dice) : null;
        View view = dice.among(guest == null ? stage.lasting() : guest.views());
        return new Step(operation, view, dice.below(dice.oneIn(2) ? view.count() : Math.min(2, view.count())));
    }

    /** Returns the kit to go on with. */
    private Kit perform(Kit kit, Step next) {
        View view = next.view;
        int index = next.index;
        switch (next.operation) {
            case GET -> kit.reads.get(view, index);
            case GET_SLICE -> kit.reads.getSlice(view, index);
            case READ -> kit.reads.read(view, index);
            case READ_SPANNING -> kit.reads.readSpanning(view, index);
            case TOUCH -> kit.reads.touch(view, index);
            case PIN_READING -> kit.reads.pin(view, index);
            case PUT -> kit.writes.put(view, index);
            case WRITE -> kit.writes.write(view, index);
            case WRITE_SPANNING -> kit.writes.writeSpanning(view, index);
            case ADD -> kit.writes.add(view, index);
            case COMPARE_AND_SET -> kit.writes.compareAndSet(view, index);
            case PIN_WRITING -> kit.writes.pin(view, index);
            case NAP -> LockSupport.parkNanos(1);
            case FLUSH -> kit.chores.flush(view);
            case MISUSE -> kit.chores.misuse(view, cast.foreignHandle());
            case PROTECT -> kit.mappings.protect(view, index);
            case UNMAP -> kit.mappings.unmap();
            case MAP -> guests.making(kit.mappings::map);
            case MAP_SHARED -> guests.making(kit.mappings::mapShared);
            case MAP_PRIVATE -> guests.making(kit.mappings::mapPrivate);
            case FORK -> guests.making(kit.mappings::fork);
            case PURGE -> guests.making(() -> kit.chores.purge(guests, kit.reads, kit.writes));
            case ADVISE -> kit.chores.advise(view);
            case SET_QUOTA -> kit.chores.setQuota();
            case RESIZE -> kit.chores.resize();
            case RENEW_HANDLE -> {
                return renew(kit, view, index);
            }
        }
        return kit;
    }

    private Kit renew(Kit kit, View view, int index) {
        if (stage.weather().strikes(Fault.ABANDONED_HANDLE, 4)) {
            kit.chores.buryHolder(view, index);
        }
        if (!stage.weather().strikes(Fault.ABANDONED_HANDLE, 2)) {
            kit.handle.close();
        }
        return newKit();
    }

    private Kit newKit() {
        Handle handle = newHandle();
        var reads = new Reads(judge, handle, dice);
        var writes = new Writes(judge, handle, dice);
        var mappings = new Mappings(stage, guests, dice, reads, writes);
        return new Kit(handle, reads, writes, mappings, new Chores(stage, handle, dice));
    }

    private Handle newHandle() {
        Plan plan = stage.plan();
        if (plan.has("zones")) {
            List<ZoneKind> kinds = plan.setting("zones").contains("device")
                    ? List.of(ZoneKind.values())
                    : List.of(ZoneKind.MOVABLE, ZoneKind.NORMAL);
            return stage.pool().newHandleOn(dice.below(plan.has("nodes") ? 2 : 1), dice.among(kinds));
        }
        return dice.oneIn(4)
                ? stage.pool().newHandle(dice.among(List.of(HandleOption.values())))
                : stage.pool().newHandle();
    }
}
