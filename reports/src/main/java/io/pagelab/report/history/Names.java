package io.pagelab.report.history;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** What the names of results tell about their order. */
final class Names {
    private static final Pattern PART = Pattern.compile("[0-9]+|[^0-9]+");

    /** A whole word of hexadecimal digits, or one behind the g that git describe writes. */
    private static final Pattern HASH = Pattern.compile("(?<![0-9a-z])g?([0-9a-f]{7,64})(?![0-9a-z])");

    private static final Pattern YEAR_LAST =
            Pattern.compile("(?<![0-9._-])[0-9]{1,2}([._-])[0-9]{1,2}\\1(19|20)[0-9]{2}(?![0-9])");

    private Names() {}

    /** Numbers compare by value, so that 9 comes before 10, and letters in any case. */
    static int compare(String one, String other) {
        int order = Arrays.compare(partsOf(one), partsOf(other), Names::compareParts);
        return order != 0 ? order : one.compareTo(other);
    }

    /** The words that may be abbreviated commit hashes. */
    static List<String> hashesIn(String name) {
        return HASH.matcher(name.toLowerCase(Locale.ROOT))
                .results()
                .map(hash -> hash.group(1))
                .toList();
    }

    /** Whether two names first differ in a commit hash, which leaves their order to chance. */
    static boolean differByHash(String one, String other) {
        String these = one.toLowerCase(Locale.ROOT);
        String those = other.toLowerCase(Locale.ROOT);
        int place = Arrays.mismatch(these.toCharArray(), those.toCharArray());
        // With the same letters, as in c000123 and c000124, they are counters.
        return !hashLettersAt(these, place).equals(hashLettersAt(those, place));
    }

    /** As in 31-01-2025, which sorts by the day. */
    static boolean hasYearLast(String name) {
        return YEAR_LAST.matcher(name).find();
    }

    private static List<String> hashLettersAt(String name, int place) {
        return HASH.matcher(name)
                .results()
                .filter(hash -> hash.start() <= place && place < hash.end())
                .map(hash -> hash.group(1).replaceAll("[0-9]", ""))
                .filter(letters -> !letters.isEmpty())
                .toList();
    }

    private static String[] partsOf(String name) {
        return PART.matcher(name).results().map(MatchResult::group).toArray(String[]::new);
    }

    private static int compareParts(String one, String other) {
        return isNumber(one) && isNumber(other)
                ? new BigInteger(one).compareTo(new BigInteger(other))
                : one.compareToIgnoreCase(other);
    }

    private static boolean isNumber(String part) {
        return part.charAt(0) >= '0' && part.charAt(0) <= '9';
    }
}
