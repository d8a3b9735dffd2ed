package io.pagelab.hunt.seed;

import static java.util.stream.Collectors.joining;

import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.SourcePositions;
import com.sun.source.util.TreeScanner;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.DiagnosticCollector;

/**
 * A change to one piece of core's text. It applies only if that text stands exactly once in its place, so that it can
 * never land somewhere else.
 *
 * @param place a top-level class, or one with a method, as in {@code Evictor.finish}
 * @param before matches whatever the white space between its words
 * @param after in which {@code $0} stands for the text that it replaces
 */
record Edit(String place, String before, String after) {
    Splice locate(List<Source> core, Javac javac) throws IOException, StaleSeed {
        String[] names = place.split("\\.", -1);
        Pattern text = Pattern.compile(
                Stream.of(before.split(" ", -1)).map(Pattern::quote).collect(joining("\\s*")));
        List<Splice> found = new ArrayList<>();
        for (Source file : core) {
            if (file.className().equals(names[0])) {
                for (Span span : names.length == 1 ? whole(file) : methods(file, names[1], javac)) {
                    Matcher match = text.matcher(file.text()).region(span.start, span.end);
                    while (match.find()) {
                        found.add(new Splice(file, match.start(), match.end(), after.replace("$0", match.group())));
                    }
                }
            }
        }
        if (found.size() != 1) {
            throw new StaleSeed(
                    "it no longer applies: " + place + " has '" + before + "' " + found.size() + " times, not once");
        }
        return found.getFirst();
    }

    private record Span(int start, int end) {}

    private static List<Span> whole(Source file) {
        return List.of(new Span(0, file.text().length()));
    }

    private static List<Span> methods(Source file, String name, Javac javac) throws IOException {
        JavacTask task = javac.task(List.of(file), new DiagnosticCollector<>());
        CompilationUnitTree unit = task.parse().iterator().next();
        SourcePositions positions = Trees.instance(task).getSourcePositions();
        List<Span> spans = new ArrayList<>();
        new TreeScanner<Boolean, Boolean>() {
            @Override
            public Boolean visitMethod(MethodTree method, Boolean unused) {
                if (method.getName().contentEquals(name)) {
                    int start = (int) positions.getStartPosition(unit, method);
                    spans.add(new Span(start, (int) positions.getEndPosition(unit, method)));
                }
                return unused;
            }
        }.scan(unit, true);
        return spans;
    }
}
