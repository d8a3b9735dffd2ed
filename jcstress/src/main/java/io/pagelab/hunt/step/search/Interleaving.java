package io.pagelab.hunt.step.search;

import io.pagelab.hunt.step.turn.Step;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Puts the steps of a run into words, turn by turn. Of a long turn, or a long run, the middle is left out. */
final class Interleaving {
    private static final int STEPS_AT_EACH_END = 12;
    private static final int TURNS_AT_EACH_END = 4;
    private static final int FRAMES = 3;

    /** Its classes only wrap the access modes, so their callers say more. */
    private static final Pattern WRAPPERS = Pattern.compile(".*\\.memory\\.(\\w*Longs|IntColumn)");

    private Interleaving() {}

    static List<String> describe(List<Step> steps, List<Long> stops, Set<Long> resumed) {
        List<List<String>> turns = new ArrayList<>();
        Map<String, String> held = new LinkedHashMap<>();
        String thread = "";
        for (Step step : steps) {
            if (!step.thread().equals(thread) || held.containsKey(thread)) {
                thread = step.thread();
                turns.add(new ArrayList<>());
                Optional.ofNullable(held.remove(thread)).ifPresent(turns.getLast()::add);
            }
            if (stops.contains(step.number())) {
                turns.getLast().add(line(step, "is stopped before "));
                if (resumed.contains(step.number())) {
                    held.put(thread, line(step, "resumes with "));
                }
            } else {
                turns.getLast().add(line(step, ""));
            }
        }
        held.values().forEach(last -> turns.add(List.of(last)));
        List<List<String>> shortened = turns.stream()
                .map(turn -> ends(turn, STEPS_AT_EACH_END, count -> "... " + count + " more steps"))
                .toList();
        return ends(shortened, TURNS_AT_EACH_END, count -> List.of("... " + count + " more turns")).stream()
                .flatMap(List::stream)
                .toList();
    }

    private static <T> List<T> ends(List<T> all, int atEachEnd, IntFunction<T> gap) {
        if (all.size() <= 2 * atEachEnd + 1) {
            return all;
        }
        List<T> ends = new ArrayList<>(all.subList(0, atEachEnd));
        ends.add(gap.apply(all.size() - 2 * atEachEnd));
        ends.addAll(all.subList(all.size() - atEachEnd, all.size()));
        return ends;
    }

    private static String line(Step step, String verb) {
        String place = step.stack().stream()
                .dropWhile(frame -> WRAPPERS.matcher(frame.getClassName()).matches())
                .limit(FRAMES)
                .map(frame -> frame.getClassName().replaceFirst(".*\\.", "") + "." + frame.getMethodName() + ":"
                        + frame.getLineNumber())
                .collect(Collectors.joining(" < "));
        return step.number() + " " + step.thread() + " " + verb + step.name() + " in " + place;
    }
}
