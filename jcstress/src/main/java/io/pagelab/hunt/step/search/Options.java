package io.pagelab.hunt.step.search;

import io.pagelab.hunt.check.BadOption;
import io.pagelab.hunt.step.turn.Step;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What the user has asked of one search.
 *
 * @param first the only thread that may start, or empty
 * @param stops of the only schedule to run, or empty
 * @param through the method inside which the first stop must be, as {@code Class.method}, or empty
 */
record Options(List<Map<String, String>> variants, String first, List<Long> stops, String through, Pairs pairs) {
    private static final String FIRST = "first";
    private static final String STOPS = "stops";
    private static final String THROUGH = "through";
    private static final String PAIRS = "pairs";

    /** Which schedules with two stops are tried. */
    enum Pairs {
        NONE,
        /** Those with a stop between a read and a volatile write. */
        LIKELY,
        ALL
    }

    static Options of(Script script, Map<String, String> given) {
        Set<String> keys = new LinkedHashSet<>(script.variants().getFirst().keySet());
        keys.addAll(List.of(FIRST, STOPS, THROUGH, PAIRS));
        List<Map<String, String>> variants = script.variants();
        for (String key : given.keySet()) {
            if (!keys.contains(key)) {
                throw new BadOption("there is no option '" + key + "'; this check takes " + String.join(", ", keys));
            }
            variants = variants.getFirst().containsKey(key) ? narrow(variants, key, given.get(key)) : variants;
        }
        return new Options(
                variants,
                given.getOrDefault(FIRST, ""),
                given.containsKey(STOPS) ? stops(given.get(STOPS)) : List.of(),
                given.containsKey(THROUGH) ? method(given.get(THROUGH)) : "",
                pairs(given.getOrDefault(PAIRS, "likely")));
    }

    /** The options that run {@code schedule} again. */
    static Map<String, String> toRepeat(Schedule schedule) {
        Map<String, String> options = new LinkedHashMap<>(schedule.variant());
        if (!schedule.first().isEmpty()) {
            options.put(FIRST, schedule.first());
        }
        if (!schedule.stops().isEmpty()) {
            options.put(STOPS, schedule.stops().stream().map(String::valueOf).collect(Collectors.joining(",")));
        }
        return options;
    }

    /** Of the threads that can start a script, those that the user wants to. */
    List<String> startersAmong(List<String> possible) {
        if (first.isEmpty()) {
            return possible.isEmpty() ? List.of("") : possible;
        }
        if (!possible.contains(first)) {
            throw new BadOption(
                    possible.isEmpty()
                            ? "this check has no choice of the first thread"
                            : FIRST + " is one of " + String.join(", ", possible) + ", not '" + first + "'");
        }
        return List.of(first);
    }

    boolean admitsFirstStop(Step step) {
        return through.isEmpty() || step.stack().stream().anyMatch(this::isThrough);
    }

    boolean wantsPair(Step first, Step second) {
        return pairs == Pairs.ALL || (pairs == Pairs.LIKELY && (first.actsOnRead() || second.actsOnRead()));
    }

    /** A lambda counts as part of the method that it is written in, and a nested class goes by its own name. */
    private boolean isThrough(StackTraceElement frame) {
        int dot = through.lastIndexOf('.');
        String method = through.substring(dot + 1);
        return frame.getMethodName().contains(method)
                && List.of(frame.getMethodName().split("\\$", -1)).contains(method)
                && frame.getClassName().replace('$', '.').endsWith("." + through.substring(0, dot));
    }

    private static List<Map<String, String>> narrow(List<Map<String, String>> variants, String key, String value) {
        List<Map<String, String>> left =
                variants.stream().filter(each -> value.equals(each.get(key))).toList();
        if (left.isEmpty()) {
            String choices =
                    variants.stream().map(each -> each.get(key)).distinct().collect(Collectors.joining(", "));
            throw new BadOption(key + " is one of " + choices + ", not '" + value + "'");
        }
        return left;
    }

    private static List<Long> stops(String text) {
        if (text.matches("[1-9]\\d{0,8}(,[1-9]\\d{0,8}){0,7}")) {
            List<Long> stops = Stream.of(text.split(",", -1)).map(Long::valueOf).toList();
            if (stops.equals(stops.stream().sorted().distinct().toList())) {
                return stops;
            }
        }
        throw new BadOption(STOPS + " takes up to 8 rising numbers of steps, such as 12,40, not '" + text + "'");
    }

    private static String method(String text) {
        if (!text.matches("\\w+(\\.\\w+){1,9}")) {
            throw new BadOption(THROUGH + " takes a class and a method, such as FrameWords.tryPin, not '" + text + "'");
        }
        return text;
    }

    private static Pairs pairs(String text) {
        return Stream.of(Pairs.values())
                .filter(each -> each.name().toLowerCase(Locale.ROOT).equals(text))
                .findAny()
                .orElseThrow(() -> new BadOption(PAIRS + " is one of none, likely, all, not '" + text + "'"));
    }
}
