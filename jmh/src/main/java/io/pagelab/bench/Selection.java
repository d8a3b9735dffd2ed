package io.pagelab.bench;

import io.pagelab.bench.suite.Benchmarks;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.input.UserText;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** Turns the user's word for benchmarks into their names. */
final class Selection {
    private Selection() {}

    static List<String> benchmarks(String namesOrRegex) {
        List<String> words = List.of(namesOrRegex.split(",", -1));
        if (Benchmarks.ALL.containsAll(words)) {
            return matching(words::contains);
        }
        Predicate<String> regex = compile(namesOrRegex).asPredicate();
        List<String> found = matching(regex);
        if (found.isEmpty()) {
            // Only now the names as JMH prints them: their common start would match most short expressions.
            found = matching(name -> regex.test(Benchmarks.fullName(name)));
        }
        if (found.isEmpty()) {
            throw new BadInputException("no benchmark matches " + UserText.quote(namesOrRegex) + "; choose from "
                    + String.join(", ", Benchmarks.ALL) + ", or micro for the last "
                    + Benchmarks.MICRO.size());
        }
        return found;
    }

    private static List<String> matching(Predicate<String> test) {
        return Benchmarks.ALL.stream().filter(test).toList();
    }

    private static Pattern compile(String regex) {
        try {
            return Pattern.compile(regex);
        } catch (PatternSyntaxException e) {
            throw new BadInputException(
                    UserText.quote(regex) + " is not a regular expression: " + e.getDescription(), e);
        }
    }
}
