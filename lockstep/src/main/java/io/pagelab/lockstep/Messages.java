package io.pagelab.lockstep;

import java.io.Serializable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;

/** What the gate, a host and a fork say to each other. All three load these classes from one jar. */
@SuppressWarnings("serial") // No message outlives a run.
public final class Messages {
    /** JMH names a benchmark thread after its benchmark, this, and a number. */
    public static final String WORKER_MARK = "-jmh-worker-";

    private Messages() {}

    /** Gate to host: list the rows. The answer is a {@link Listing}, or {@link Failed}. */
    public static final class ListRows implements Serializable {
        final String include;
        final List<String> excludes;
        final Map<String, List<String>> params;
        final int threads;

        /**
         * Asks for the rows that JMH would run with these options.
         *
         * @param params values that replace those of a benchmark's annotations
         * @param threads 0 for each benchmark's own number
         */
        public ListRows(String include, List<String> excludes, Map<String, List<String>> params, int threads) {
            this.include = include;
            this.excludes = List.copyOf(excludes);
            this.params = Map.copyOf(params);
            this.threads = threads;
        }
    }

    /** Host to gate. */
    public static final class Listing implements Serializable {
        public final List<Row> rows;
        public final String jmhVersion;

        Listing(List<Row> rows, String jmhVersion) {
            this.rows = List.copyOf(rows);
            this.jmhVersion = jmhVersion;
        }
    }

    /** One benchmark in one mode, with one value for each parameter. */
    public static final class Row implements Serializable {
        public final String benchmark;
        public final String mode;
        public final int threads;
        public final Map<String, String> params;
        public final TimeUnit unit;
        /** The JVM flags of its annotations. */
        public final List<String> flags;

        Row(String benchmark, String mode, int threads, Map<String, String> params, TimeUnit unit, List<String> flags) {
            this.benchmark = benchmark;
            this.mode = mode;
            this.threads = threads;
            this.params = new TreeMap<>(params);
            this.unit = unit;
            this.flags = new ArrayList<>(flags);
        }
    }

    /** Gate to host: run one fork. The answer is {@link Signal#FINISHED}, or {@link Failed}. */
    public static final class RunFork implements Serializable {
        public final Row row;
        public final int warmups;
        final TimeUnit unit;
        final int iterations;
        final Duration iterationTime;
        final List<String> flags;
        final List<String> profilers;

        /**
         * Asks for one fork of {@code row}.
         *
         * @param flags for the JVM, ahead of the row's own
         * @param profilers each as for JMH's {@code -prof}
         */
        public RunFork(
                Row row,
                TimeUnit unit,
                int warmups,
                int iterations,
                Duration iterationTime,
                List<String> flags,
                List<String> profilers) {
            this.row = row;
            this.unit = unit;
            this.warmups = warmups;
            this.iterations = iterations;
            this.iterationTime = iterationTime;
            this.flags = List.copyOf(flags);
            this.profilers = List.copyOf(profilers);
        }

        /** Whether the first iteration is sure not to be measured. A single shot keeps its own counts. */
        public boolean warmsUp() {
            return warmups > 0 && !row.mode.equals("ss");
        }
    }

    /** Fork to gate: an iteration is over, and the fork waits for {@link Signal#GO}. */
    public static final class Reading implements Serializable {
        public final boolean measured;
        public final boolean last;
        public final double score;
        public final String unit;
        public final long operations;
        /** By every thread but JMH's own; negative if this JVM cannot tell. */
        public final long allocatedBytes;
        /** The JIT compilers' total so far. */
        public final long compilerMillis;
        /** Whether no thread was started, and none worked but those that JMH gave the benchmark. */
        public final boolean alone;

        public final long process = ProcessHandle.current().pid();

        Reading(
                boolean measured,
                boolean last,
                double score,
                String unit,
                long operations,
                long allocatedBytes,
                long compilerMillis,
                boolean alone) {
            this.measured = measured;
            this.last = last;
            this.score = score;
            this.unit = unit;
            this.operations = operations;
            this.allocatedBytes = allocatedBytes;
            this.compilerMillis = compilerMillis;
            this.alone = alone;
        }
    }

    /** Host to gate. */
    public static final class Failed implements Serializable {
        public final String cause;

        public Failed(String cause) {
            this.cause = cause;
        }
    }

    /** The messages that carry nothing. */
    public enum Signal {
        /** Host to gate, once it has started. */
        HOST_READY,
        /** Fork to gate, before its first iteration. */
        FORK_READY,
        /** Gate to fork: run one iteration, or after the last, exit. */
        GO,
        /** Host to gate: the fork has exited. */
        FINISHED
    }
}
