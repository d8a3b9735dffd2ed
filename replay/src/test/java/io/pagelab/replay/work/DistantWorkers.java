package io.pagelab.replay.work;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.ObjDoubleConsumer;
import org.apache.commons.lang3.SerializationUtils;

/** As far apart as workers can be: each task and result is serialized, and no two tasks share an input. */
public final class DistantWorkers implements Workers {
    private final int slots;
    private final IntConsumer beforeTask;
    private int rounds;

    /** {@code beforeTask} gets the task's place in its round. */
    public DistantWorkers(int slots, IntConsumer beforeTask) {
        this.slots = slots;
        this.beforeTask = beforeTask;
    }

    public int rounds() {
        return rounds;
    }

    @Override
    public int slots() {
        return slots;
    }

    @Override
    public <I, R extends Serializable> List<Done<R>> run(
            List<? extends Task<I, R>> tasks, ObjDoubleConsumer<String> progress) {
        rounds++;
        List<Done<R>> all = new ArrayList<>();
        for (Task<I, R> task : tasks) {
            beforeTask.accept(all.size());
            Task<I, R> copy = SerializationUtils.roundtrip(task);
            try (Shelf.Claim<I> claim = new Shelf("worker " + all.size()).claim(copy.source())) {
                all.add(SerializationUtils.roundtrip(claim.run(copy, (_, _) -> {}, (_, _) -> {})));
            }
        }
        return all;
    }
}
