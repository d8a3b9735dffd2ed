package io.pagelab.spark;

import io.pagelab.replay.work.Done;
import io.pagelab.replay.work.Shelf;
import io.pagelab.replay.work.Task;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.storage.BlockManagerId;
import org.jspecify.annotations.Nullable;

/** The executor's side: from a parcel of tasks to a parcel of their results. Several of its threads call it at once. */
record PartRunner(ShippedPlugins plugins) implements Function<byte[], byte[]> {
    /** In a class of its own, which the driver never loads. */
    private static final class Executor {
        static final Shelf SHELF = new Shelf(name());

        /** Keeps the latest input, since the next part mostly needs the same. */
        static final AtomicReference<Shelf.@Nullable Claim<?>> LATEST = new AtomicReference<>();

        private static String name() {
            BlockManagerId id = SparkEnv.get().blockManager().blockManagerId();
            return "executor " + id.executorId() + " on " + id.host();
        }
    }

    @Override
    public byte[] call(byte[] part) throws IOException {
        ClassLoader sparks = Thread.currentThread().getContextClassLoader();
        try {
            plugins.install();
            List<Done<?>> results = new ArrayList<>();
            for (Object task : Parcels.unpack(part)) {
                results.add(run((Task<?, ?>) task));
            }
            return Parcels.pack(results);
        } finally {
            Thread.currentThread().setContextClassLoader(sparks);
        }
    }

    private static <I, R extends Serializable> Done<R> run(Task<I, R> task) {
        Shelf.Claim<?> earlier = Executor.LATEST.getAndSet(Executor.SHELF.claim(task.source()));
        try (Shelf.Claim<I> claim = Executor.SHELF.claim(task.source())) {
            if (earlier != null) {
                earlier.close();
            }
            return claim.run(task, (_, _) -> {}, (_, _) -> {});
        }
    }
}
