package io.pagelab.hunt.model;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.stream.IntStream;
import org.jetbrains.kotlinx.lincheck.Actor;
import org.jetbrains.kotlinx.lincheck.execution.ExecutionScenario;

/**
 * What each thread does. As text, {@code a b(1); c | d e | f} has the first thread call {@code a} and {@code b} alone,
 * and then three threads race. The first thread runs the audit when all have finished.
 */
record Scenario(List<Call> before, List<List<Call>> threads) {
    ExecutionScenario forLincheck(Actor audit) {
        List<List<Actor>> parallel = IntStream.range(0, threads.size())
                .mapToObj(thread -> actors(threads.get(thread), thread))
                .toList();
        return new ExecutionScenario(actors(before, 0), parallel, List.of(audit), null);
    }

    /** The calls of one thread, in order. */
    List<Call> callsOf(int thread) {
        return thread > 0
                ? threads.get(thread)
                : List.of(before, threads.getFirst()).stream()
                        .flatMap(List::stream)
                        .toList();
    }

    @Override
    public String toString() {
        return (before.isEmpty() ? "" : text(before) + "; ")
                + threads.stream().map(Scenario::text).collect(joining(" | "));
    }

    private static List<Actor> actors(List<Call> calls, int thread) {
        return calls.stream().map(call -> call.actorOn(thread)).toList();
    }

    private static String text(List<Call> calls) {
        return calls.stream().map(Call::toString).collect(joining(" "));
    }
}
