package io.pagelab.stress;

import io.pagelab.replay.child.ClassPaths;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.openjdk.jcstress.util.TestLineReader;

/**
 * The tests that JCStress's annotation processor listed in one jar or class folder.
 *
 * @param tests their qualified names
 */
record Suite(Path root, List<String> tests) {
    private static final String LIST = "META-INF/TestList";
    private static final Pattern PACKAGE = Pattern.compile("^(\\p{Lower}\\w*\\.)*");

    /** The suite that was compiled together with {@code member}. */
    static Suite of(Class<?> member) throws IOException {
        return at(ClassPaths.entryOf(member));
    }

    static Suite at(Path root) throws IOException {
        try (var loader = new URLClassLoader(new URL[] {root.toUri().toURL()}, null);
                InputStream list = loader.getResourceAsStream(LIST)) {
            if (list == null) {
                throw new StressFailure(root + " has no " + LIST
                        + ": it was compiled without JCStress's annotation processor; build it again with Maven");
            }
            List<String> tests = new String(list.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .map(TestLineReader::new)
                    .filter(TestLineReader::isCorrect)
                    .map(TestLineReader::nextString)
                    .sorted()
                    .toList();
            if (tests.isEmpty()) {
                throw new StressFailure(LIST + " in " + root + " lists no test; build it again with Maven");
            }
            return new Suite(root, tests);
        }
    }

    /** The name without its package. A nested test keeps its outer class. */
    static String shortName(String test) {
        return PACKAGE.matcher(test).replaceFirst("");
    }

    List<String> shortNames() {
        return tests.stream().map(Suite::shortName).toList();
    }

    /** Keeps the tests in whose short name {@code regex} is found, in any case. */
    Suite select(String regex) {
        Pattern pattern = compile(regex);
        List<String> selected = tests.stream()
                .filter(test -> pattern.matcher(shortName(test)).find())
                .toList();
        if (selected.isEmpty()) {
            throw new StressFailure(
                    "no stress test matches '" + regex + "'; the tests are " + String.join(", ", shortNames()));
        }
        return new Suite(root, selected);
    }

    private static Pattern compile(String regex) {
        try {
            return Pattern.compile(regex, Pattern.CASE_INSENSITIVE);
        } catch (PatternSyntaxException e) {
            throw new IllegalArgumentException("'" + regex + "' is not a regular expression: " + e.getDescription(), e);
        }
    }
}
