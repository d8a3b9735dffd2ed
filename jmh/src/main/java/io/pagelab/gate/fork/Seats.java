package io.pagelab.gate.fork;

import io.pagelab.affinity.Affinity;
import io.pagelab.lockstep.Messages;
import io.pagelab.lockstep.Messages.Row;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * Puts the benchmark threads of both sides on the same processors. Left alone, each side settles on one of its own, and
 * a virtual machine's processors change speed independently, which taking turns cannot cancel. For one thread.
 */
final class Seats {
    private final List<Integer> processors = Affinity.processors();
    private final List<RunningFork> forks;
    private boolean pinned;

    Seats(List<RunningFork> forks) {
        this.forks = forks;
    }

    /**
     * Pins, unless a benchmark has threads of its own: they would inherit the one processor, and the benchmark would
     * count only one. Nothing else is pinned, so the JIT and the collector keep the whole machine.
     */
    void take(Row row, RandomGenerator lots) {
        if (row.threads >= processors.size() || !forks.stream().allMatch(RunningFork::hasWorkedAlone)) {
            return;
        }
        List<List<Integer>> workers =
                forks.stream().map(fork -> workersOf(fork, row)).toList();
        if (workers.stream().anyMatch(threads -> threads.size() != row.threads)) {
            return;
        }
        List<Integer> seats = new ArrayList<>(processors);
        Collections.shuffle(seats, lots);
        for (List<Integer> threads : workers) {
            for (int seat = 0; seat < row.threads; seat++) {
                Affinity.confine(threads.get(seat), List.of(seats.get(seat)));
            }
        }
        pinned = true;
    }

    /** Frees both sides, and any thread that inherited a seat, once either turns out not to work alone. */
    void check() {
        if (pinned && !forks.stream().allMatch(RunningFork::hasWorkedAlone)) {
            forks.forEach(fork ->
                    Affinity.threadsOf(fork.process()).keySet().forEach(id -> Affinity.confine(id, processors)));
            pinned = false;
        }
    }

    boolean areTaken() {
        return pinned;
    }

    /** A long name is cut at its end, or by newer JDKs in its middle. */
    private static List<Integer> workersOf(RunningFork fork, Row row) {
        String prefix = row.benchmark + Messages.WORKER_MARK;
        List<Integer> workers = new ArrayList<>();
        Affinity.threadsOf(fork.process()).forEach((id, name) -> {
            String start = name.replaceFirst("\\.\\..*", "");
            if (name.length() == Affinity.NAME_LENGTH && prefix.startsWith(start)) {
                workers.add(id);
            }
        });
        return workers;
    }
}
