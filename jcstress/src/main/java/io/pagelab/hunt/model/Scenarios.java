package io.pagelab.hunt.model;

import static io.pagelab.hunt.model.subject.Subject.THREADS;
import static java.util.stream.Collectors.joining;

import io.pagelab.hunt.check.BadOption;
import io.pagelab.hunt.model.subject.Below;
import io.pagelab.hunt.model.subject.Subject;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jetbrains.lincheck.datastructures.Operation;

/** Makes {@link Scenario scenarios} of one subject's operations, from text or at random. */
final class Scenarios {
    private static final Pattern CALL = Pattern.compile("(\\w+)(?:\\((\\d{1,4}(?:,\\d{1,4}){0,8})\\))?");
    private static final int MOST_CALLS = 8;
    private static final int MOST_RANDOM_BEFORE = 4;
    private static final int RANDOM_PER_THREAD = 2;

    private final List<Method> operations;

    Scenarios(Class<? extends Subject> subject) {
        operations = Arrays.stream(subject.getMethods())
                .filter(method -> method.isAnnotationPresent(Operation.class))
                .sorted(Comparator.comparing(Method::getName)) // Reflection has no order, and a seed needs one.
                .toList();
    }

    Scenario random(Random random) {
        List<Call> before = random(random, random.nextInt(MOST_RANDOM_BEFORE + 1), 0);
        return new Scenario(
                before,
                IntStream.range(0, THREADS)
                        .mapToObj(thread -> random(random, RANDOM_PER_THREAD, thread))
                        .toList());
    }

    Scenario parse(String text) {
        int end = text.indexOf(';');
        String[] parts = text.substring(end + 1).split("\\|", -1);
        if (parts.length < 2 || parts.length > THREADS || Stream.of(parts).anyMatch(String::isBlank)) {
            throw new BadOption(
                    "a scenario has calls for 2 or 3 threads, as in 'a; b | c(1) d | e', not '" + text + "'");
        }
        return new Scenario(
                parse(text.substring(0, Math.max(0, end)), 0),
                IntStream.range(0, parts.length)
                        .mapToObj(thread -> parse(parts[thread], thread))
                        .toList());
    }

    private List<Call> random(Random random, int count, int thread) {
        List<Method> allowed =
                operations.stream().filter(method -> isFor(method, thread)).toList();
        List<Call> calls = new ArrayList<>();
        while (calls.size() < count) {
            Method method = allowed.get(random.nextInt(allowed.size()));
            calls.add(new Call(
                    method, bounds(method).stream().map(random::nextInt).toList()));
        }
        return calls;
    }

    private List<Call> parse(String text, int thread) {
        List<Call> calls = Stream.of(text.split("\\s+", -1))
                .filter(word -> !word.isEmpty())
                .map(this::parseCall)
                .toList();
        if (calls.size() > MOST_CALLS) {
            throw new BadOption("each part of a scenario has at most " + MOST_CALLS + " calls, not " + calls.size());
        }
        for (Call call : calls) {
            if (!isFor(call.method(), thread)) {
                throw new BadOption("only the first thread of a scenario may call " + call);
            }
        }
        return calls;
    }

    private Call parseCall(String text) {
        Matcher call = CALL.matcher(text);
        if (call.matches()) {
            List<Integer> arguments = call.group(2) == null
                    ? List.of()
                    : Stream.of(call.group(2).split(",", -1))
                            .map(Integer::valueOf)
                            .toList();
            for (Method method : operations) {
                if (method.getName().equals(call.group(1)) && areBelow(arguments, bounds(method))) {
                    return new Call(method, arguments);
                }
            }
        }
        throw new BadOption("this scenario cannot call '" + text + "'; there are "
                + operations.stream().map(Scenarios::signature).collect(joining(" ")));
    }

    private static boolean areBelow(List<Integer> arguments, List<Integer> bounds) {
        return arguments.size() == bounds.size()
                && IntStream.range(0, bounds.size()).allMatch(index -> arguments.get(index) < bounds.get(index));
    }

    private static String signature(Method method) {
        List<String> ranges =
                bounds(method).stream().map(bound -> "0.." + (bound - 1)).toList();
        return method.getName() + (ranges.isEmpty() ? "" : "(" + String.join(",", ranges) + ")");
    }

    private static List<Integer> bounds(Method method) {
        return Arrays.stream(method.getParameters())
                .map(parameter -> parameter.getAnnotation(Below.class))
                .filter(Objects::nonNull)
                .map(Below::value)
                .toList();
    }

    /** Operations that must not overlap all go to the first thread. */
    private static boolean isFor(Method method, int thread) {
        return thread == 0
                || method.getAnnotation(Operation.class).nonParallelGroup().isEmpty();
    }
}
