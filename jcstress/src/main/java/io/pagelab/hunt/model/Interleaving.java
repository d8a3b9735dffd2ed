package io.pagelab.hunt.model;

import io.pagelab.memory.IntColumn;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jetbrains.kotlinx.lincheck.runner.ExecutionPart;
import org.jetbrains.kotlinx.lincheck.trace.CodeLocationTracePoint;
import org.jetbrains.kotlinx.lincheck.trace.MethodCallTracePoint;
import org.jetbrains.kotlinx.lincheck.trace.MethodReturnTracePoint;
import org.jetbrains.kotlinx.lincheck.trace.ReadTracePoint;
import org.jetbrains.kotlinx.lincheck.trace.ReturnedValueResult;
import org.jetbrains.kotlinx.lincheck.trace.SectionDelimiterTracePoint;
import org.jetbrains.kotlinx.lincheck.trace.Trace;
import org.jetbrains.kotlinx.lincheck.trace.TracePoint;
import org.jetbrains.kotlinx.lincheck.trace.WriteTracePoint;

/**
 * Lincheck's trace as lines, in the order in which they ran: each call, each of its accesses to shared memory, and its
 * result. Lincheck's own table has a column for each thread and a row for each method, and fits no terminal.
 */
final class Interleaving {
    /** Such numbers are packed words, whose fields show better in hexadecimal. */
    private static final Pattern WORD = Pattern.compile("(?<![\\w#])-?\\d{6,19}\\b");

    /** A VarHandle's method, the number of a segment and an offset in bytes. */
    private static final Pattern SEGMENT_ACCESS =
            Pattern.compile("^[A-Z]+\\.(\\w+)\\((?:Of\\w+|\\w+SegmentImpl)#(\\d+), (\\d+)(?:, )?");

    private static final Pattern PLUMBING =
            Pattern.compile(".*(Longs|" + IntColumn.class.getSimpleName() + "|\\$Links)");
    private static final int CALLERS_SHOWN = 2;
    private static final int LONGEST_CYCLE = 64;
    private static final int FEWEST_REPEATS = 3;

    private final Scenario scenario;
    private final List<String> lines = new ArrayList<>();

    /** For each thread, the places of the calls that it is in; innermost first. */
    private final List<Deque<StackTraceElement>> stacks;

    private boolean racing;

    private Interleaving(Scenario scenario) {
        this.scenario = scenario;
        this.stacks = scenario.threads().stream()
                .<Deque<StackTraceElement>>map(_ -> new ArrayDeque<>())
                .toList();
    }

    static List<String> linesOf(Trace trace, Scenario scenario) {
        var interleaving = new Interleaving(scenario);
        trace.getTrace().forEach(interleaving::add);
        return folded(interleaving.lines);
    }

    /** Replaces all but the first turn of a loop whose turns are alike with their count. */
    static List<String> folded(List<String> lines) {
        List<String> folded = new ArrayList<>();
        int at = 0;
        while (at < lines.size()) {
            int length = 1;
            while (length <= LONGEST_CYCLE && repeats(lines, at, length) < FEWEST_REPEATS) {
                length++;
            }
            if (length > LONGEST_CYCLE) {
                folded.add(lines.get(at++));
            } else {
                int repeats = repeats(lines, at, length);
                folded.addAll(lines.subList(at, at + length));
                folded.add("(the last " + (length == 1 ? "step" : length + " steps") + ", " + repeats + " more times)");
                at += length * (repeats + 1);
            }
        }
        return folded;
    }

    private static int repeats(List<String> lines, int from, int length) {
        int end = from + length;
        while (end < lines.size() && lines.get(end).equals(lines.get(end - length))) {
            end++;
        }
        return (end - from) / length - 1;
    }

    private void add(TracePoint point) {
        Deque<StackTraceElement> stack = stacks.get(point.getIThread());
        switch (point) {
            case SectionDelimiterTracePoint part -> racing = part.getExecutionPart() == ExecutionPart.PARALLEL;
            case MethodCallTracePoint call when call.isActor() -> addIf(racing, point, "calls " + nameOf(call));
            case MethodCallTracePoint call -> {
                addStepIf(Steps.isAccess(call.getClassName(), call.getMethodName()), call);
                stack.push(call.getStackTraceElement());
            }
            case MethodReturnTracePoint end
            when end.getMethodTracePoint$lincheck().isActor() -> {
                MethodCallTracePoint call = end.getMethodTracePoint$lincheck();
                addIf(true, point, nameOf(call) + ending(call.getReturnedValue()));
            }
            case MethodReturnTracePoint _ -> stack.poll();
            case ReadTracePoint read -> addStepIf(true, read);
            case WriteTracePoint write -> addStepIf(true, write);
            default -> {}
        }
    }

    private void addStepIf(boolean isStep, CodeLocationTracePoint point) {
        if (isStep && racing && !Unshared.contains(typeOf(point.getStackTraceElement()))) {
            List<String> places = Stream.concat(
                            Stream.of(point.getStackTraceElement()), stacks.get(point.getIThread()).stream())
                    .filter(place -> !PLUMBING.matcher(place.getClassName()).matches())
                    .limit(CALLERS_SHOWN)
                    .map(Interleaving::shortName)
                    .toList();
            String access = plainly(point.toString$lincheck(false, true));
            addIf(true, point, "  " + access + "  at " + String.join(" < ", places));
        }
    }

    private static String plainly(String access) {
        String indexed = SEGMENT_ACCESS.matcher(access).replaceFirst("segment#$2[$3].$1(");
        return WORD.matcher(indexed.replace(" ➜", ":"))
                .replaceAll(word -> "0x" + Long.toHexString(Long.parseLong(word.group())));
    }

    private void addIf(boolean wanted, TracePoint point, String text) {
        if (wanted) {
            lines.add("thread " + point.getIThread() + "  " + text);
        }
    }

    private String nameOf(MethodCallTracePoint actor) {
        List<Call> calls = scenario.callsOf(actor.getIThread());
        return actor.getActorId() < calls.size() ? calls.get(actor.getActorId()).toString() : "audit";
    }

    private static String ending(ReturnedValueResult result) {
        return switch (result) {
            case ReturnedValueResult.ValueResult value -> " returns " + value.getValueRepresentation();
            case ReturnedValueResult.ExceptionResult thrown -> " throws " + thrown.getExceptionRepresentation();
            default -> " returns";
        };
    }

    private static String shortName(StackTraceElement place) {
        String type = typeOf(place);
        return type.substring(type.lastIndexOf('.') + 1) + "." + place.getMethodName() + ":" + place.getLineNumber();
    }

    private static String typeOf(StackTraceElement place) {
        return place.getClassName().replace('/', '.');
    }
}
