package io.pagelab.hunt.seed;

import static java.util.stream.Collectors.groupingBy;

import java.util.Comparator;
import java.util.List;

/** Puts {@code text} in the place of a file's characters from {@code start} up to {@code end}. */
record Splice(Source file, int start, int end, String text) {
    static Splice insertion(Source file, int at, String text) {
        return new Splice(file, at, at, text);
    }

    /** The files that the splices change, as they are afterwards. Splices do not overlap. */
    static List<Source> apply(List<Splice> splices) {
        return splices.stream().collect(groupingBy(Splice::file)).entrySet().stream()
                .map(changes -> apply(changes.getKey(), changes.getValue()))
                .toList();
    }

    private static Source apply(Source file, List<Splice> splices) {
        var text = new StringBuilder(file.text());
        splices.stream()
                .sorted(Comparator.comparingInt(Splice::start).reversed())
                .forEach(splice -> text.replace(splice.start, splice.end, splice.text));
        return new Source(file.path(), text.toString());
    }
}
