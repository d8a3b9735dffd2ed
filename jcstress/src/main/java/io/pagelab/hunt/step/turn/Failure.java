package io.pagelab.hunt.step.turn;

import io.pagelab.hunt.check.Finding;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;

/**
 * How a run went wrong.
 *
 * @param detail a stack trace, or for a hang the stack of each thread
 */
public record Failure(String message, String detail) {
    static Failure of(Actor actor, Throwable thrown) {
        String seen = thrown instanceof Violation ? thrown.getMessage() : thrown.toString();
        return new Failure(actor.name() + ": " + seen, Finding.traceOf(thrown));
    }

    static Failure hang(List<Actor> actors, Duration limit) {
        List<Actor> left = actors.stream()
                .filter(actor -> actor.hasBegun && !actor.hasEnded)
                .toList();
        String names = left.stream()
                .filter(actor -> actor.rank != Actor.Rank.DIRECTOR && !actor.isDaemon)
                .map(Actor::name)
                .collect(Collectors.joining(", "));
        return new Failure(
                "not finished after " + limit.toSeconds() + " s of virtual time: "
                        + (names.isEmpty() ? "script" : names),
                left.stream().map(Failure::stackOf).collect(Collectors.joining("\n")));
    }

    private static String stackOf(Actor actor) {
        return StepLog.ours(actor.thread.getStackTrace()).stream()
                .map(frame -> "\tat " + frame + "\n")
                .collect(Collectors.joining("", '"' + actor.name() + "\"\n", ""));
    }
}
