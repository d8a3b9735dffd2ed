package io.pagelab.replay.work;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/** The inputs of one process. Each is read on first use, and kept while a claim on it is open. Any thread may use it. */
public final class Shelf {
    private final String worker;
    private final Map<UUID, Entry<?>> entries = new HashMap<>();

    /** {@code worker} names this process in messages. */
    public Shelf(String worker) {
        this.worker = worker;
    }

    @SuppressWarnings("unchecked") // An id belongs to one source, and so to one type.
    public synchronized <I> Claim<I> claim(Source<I> source) {
        var entry = (Entry<I>) entries.computeIfAbsent(source.id(), _ -> new Entry<>(source));
        entry.claims++;
        return new Claim<>(entry);
    }

    /** Keeps one input on the shelf. */
    public final class Claim<I> implements AutoCloseable {
        private final Entry<I> entry;
        private boolean closed;

        private Claim(Entry<I> entry) {
            this.entry = entry;
        }

        /** Runs a task of the claimed source. {@code reading} hears nothing if another task has read the input. */
        public <R extends Serializable> Done<R> run(
                Task<I, R> task, ObjDoubleConsumer<String> reading, ObjDoubleConsumer<String> running) {
            return Done.of(worker, () -> task.run(() -> entry.input(reading), running));
        }

        /** Call it once this claim's runs have ended. A second call does nothing. */
        @Override
        public void close() {
            synchronized (Shelf.this) {
                if (!closed && --entry.claims == 0) {
                    entries.remove(entry.source.id());
                    entry.release();
                }
                closed = true;
            }
        }
    }

    private final class Entry<I> {
        private final Source<I> source;

        /** Guarded by the shelf. */
        private int claims;

        /** A failure is kept too, since a pipe cannot be read again. */
        private @Nullable Done<I> read;

        Entry(Source<I> source) {
            this.source = source;
        }

        synchronized I input(ObjDoubleConsumer<String> progress) {
            if (read == null) {
                Done<I> attempt = Done.of(worker, () -> source.read(progress));
                if (attempt.thrown() instanceof CancellationException cancelled) {
                    throw cancelled;
                }
                read = attempt;
            }
            return read.get();
        }

        synchronized void release() {
            if (read != null && read.thrown() == null) {
                source.release(read.get());
            }
            read = null;
        }
    }
}
