package io.pagelab.hunt.model;

import static java.util.stream.Collectors.joining;

import io.pagelab.hunt.check.Finding;
import io.pagelab.hunt.model.subject.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jetbrains.kotlinx.lincheck.execution.ExecutionResult;
import org.jetbrains.kotlinx.lincheck.execution.ResultWithClock;
import org.jetbrains.kotlinx.lincheck.strategy.IncorrectResultsFailure;
import org.jetbrains.kotlinx.lincheck.strategy.LincheckFailure;
import org.jetbrains.kotlinx.lincheck.strategy.ObstructionFreedomViolationFailure;
import org.jetbrains.kotlinx.lincheck.strategy.TimeoutFailure;
import org.jetbrains.kotlinx.lincheck.strategy.UnexpectedExceptionFailure;
import org.jetbrains.kotlinx.lincheck.trace.Trace;
import org.jetbrains.kotlinx.lincheck.util.ValueResult;

/** Turns Lincheck's failures into findings. */
final class Failures {
    static final String OBSTRUCTION_FREEDOM = "A thread that runs alone finishes, wherever the others have stopped";
    static final String TERMINATION = "Every operation ends";

    private record Cause(String invariant, String message, String detail) {}

    private Failures() {}

    static Finding describe(
            LincheckFailure failure, Model model, Scenario scenario, long seed, Map<String, String> options) {
        Trace trace = failure.getTrace();
        List<String> events = trace == null ? List.of() : Interleaving.linesOf(trace, scenario);
        Map<String, String> settings = new LinkedHashMap<>();
        settings.put("subject", model.shape());
        settings.put("scenario", scenario.toString());
        Cause cause = causeOf(failure, model, scenario);
        return new Finding(cause.invariant(), cause.message(), settings, events, cause.detail(), seed, options);
    }

    /** An exception goes first, since a thread that died holding something explains why the others hung. */
    private static Cause causeOf(LincheckFailure failure, Model model, Scenario scenario) {
        List<Throwable> thrown = Explorer.thrownIn(failure.getResults());
        if (!thrown.isEmpty()) {
            Throwable first = thrown.getFirst();
            String message = first instanceof AssertionError ? String.valueOf(first.getMessage()) : first.toString();
            return new Cause(model.promise(), message, stack(first.toString(), first.getStackTrace()));
        }
        return switch (failure) {
            case IncorrectResultsFailure _ ->
                new Cause(
                        model.promise(),
                        "no order of these calls gives their results: " + results(failure.getResults(), scenario),
                        "");
            case ObstructionFreedomViolationFailure _ ->
                new Cause(OBSTRUCTION_FREEDOM, "the thread of the last step waits for another", "");
            case TimeoutFailure timeout ->
                new Cause(
                        TERMINATION,
                        "one interleaving took more than " + Explorer.HANG.toSeconds() + " s",
                        timeout.getThreadDump().entrySet().stream()
                                .map(thread -> stack(thread.getKey().getName(), thread.getValue()))
                                .collect(joining("\n")));
            case UnexpectedExceptionFailure crash ->
                throw new IllegalStateException("Lincheck failed in '" + scenario + "'", crash.getException());
            default -> new Cause(TERMINATION, "the threads that have not finished wait or loop for ever", "");
        };
    }

    private static String results(ExecutionResult results, Scenario scenario) {
        List<String> threads = new ArrayList<>();
        for (int thread = 0; thread < scenario.threads().size(); thread++) {
            List<Call> calls = scenario.callsOf(thread);
            List<ResultWithClock> returned =
                    results.getThreadsResultsWithClock().get(thread);
            List<String> words = new ArrayList<>();
            for (int index = 0; index < calls.size(); index++) {
                words.add(calls.get(index)
                        + (returned.get(index).getResult() instanceof ValueResult value ? " = " + value : ""));
            }
            threads.add(String.join(", ", words));
        }
        return String.join(" | ", threads) + "; audit = "
                + results.getPostResults().getFirst();
    }

    /** Without the frames of Lincheck's runner, whose generated names differ from run to run. */
    private static String stack(String title, StackTraceElement[] frames) {
        return Arrays.stream(frames)
                .takeWhile(frame -> !frame.getClassName().contains(".lincheck.runner."))
                .map(frame -> "\n    at " + frame)
                .collect(joining("", title, ""));
    }
}
