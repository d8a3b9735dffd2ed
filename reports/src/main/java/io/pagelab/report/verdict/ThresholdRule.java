package io.pagelab.report.verdict;

import io.pagelab.report.result.ResultFileException;
import io.pagelab.report.result.TextFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/** One line of a thresholds file, such as {@code Parser.parse time=10% allocation=64B}. */
record ThresholdRule(
        String place, Pattern pattern, @Nullable Double time, Allocation.@Nullable Limit allocation) {
    private static final int FORMAT_VERSION = 1;
    private static final int MAX_LINE_LENGTH = 1000;
    private static final Pattern VERSION = Pattern.compile("(?i)version *[ =:] *([0-9]{1,9})");
    private static final Pattern SETTING = Pattern.compile("(?i) (time|allocation) ?= ?");
    private static final Pattern AMOUNT = Pattern.compile("([0-9]{1,12}(?:[.,][0-9]{1,2}|\\.[0-9]{3,9})?) ?(%|b)");

    static List<ThresholdRule> allIn(TextFile file) {
        List<ThresholdRule> rules = new ArrayList<>();
        List<String> lines = file.text().lines().toList();
        for (int i = 0; i < lines.size(); i++) {
            String place = "line " + (i + 1);
            String line = lines.get(i)
                    .replaceAll("\\h+", " ")
                    .replaceFirst("(^| )#.*", "")
                    .strip();
            try {
                Matcher version = VERSION.matcher(line);
                if (version.matches()) {
                    require(
                            Integer.parseInt(version.group(1)) <= FORMAT_VERSION,
                            "version " + version.group(1) + " needs a newer pagelab");
                } else if (!line.isEmpty()) {
                    rules.add(parse(file.name() + ", " + place, line));
                }
            } catch (PatternSyntaxException e) {
                throw new ResultFileException(
                        file.name(),
                        place,
                        "'" + e.getPattern() + "' is not a regular expression: " + e.getDescription());
            } catch (IllegalArgumentException e) {
                throw new ResultFileException(file.name(), place, String.valueOf(e.getMessage()));
            }
        }
        return rules;
    }

    boolean matches(RowKey key) {
        try {
            return pattern.matcher(new RationedText(key.label())).find()
                    || pattern.matcher(new RationedText(key.benchmark())).find();
        } catch (RationedText.Exhausted | StackOverflowError _) {
            throw new ResultFileException(
                    place, "", "'" + pattern + "' takes too many steps to match; write it without nested repetition");
        }
    }

    private static ThresholdRule parse(String place, String line) {
        require(line.length() <= MAX_LINE_LENGTH, "longer than the limit of " + MAX_LINE_LENGTH + " characters");
        String[] parts = SETTING.splitWithDelimiters(line, -1);
        require(parts.length > 1, "expected a pattern and its limits, as in: Parser.parse time=10% allocation=64B");
        Double time = null;
        Allocation.Limit allocation = null;
        for (int i = 1; i < parts.length; i += 2) {
            String value = parts[i + 1].toLowerCase(Locale.ROOT);
            if (parts[i].toLowerCase(Locale.ROOT).contains("time")) {
                require(time == null, "time is given twice");
                time = timeLimit(value);
            } else {
                require(allocation == null, "allocation is given twice");
                allocation = allocationLimit(value);
            }
        }
        return new ThresholdRule(place, Pattern.compile(parts[0]), time, allocation);
    }

    private static double timeLimit(String value) {
        Matcher amount = AMOUNT.matcher(value);
        require(amount.matches() && value.endsWith("%"), "expected a time such as 10%, found '" + value + "'");
        return numberIn(amount) / 100;
    }

    private static Allocation.Limit allocationLimit(String value) {
        if (value.equals("off")) {
            return new Allocation.Limit(0, Double.POSITIVE_INFINITY);
        }
        Matcher amount = AMOUNT.matcher(value);
        require(amount.matches(), "expected an allocation such as 2%, 64B or off, found '" + value + "'");
        return value.endsWith("%")
                ? new Allocation.Limit(numberIn(amount) / 100, 0)
                : new Allocation.Limit(0, numberIn(amount));
    }

    private static double numberIn(Matcher amount) {
        return Double.parseDouble(amount.group(1).replace(',', '.'));
    }

    private static void require(boolean holds, String complaint) {
        if (!holds) {
            throw new IllegalArgumentException(complaint);
        }
    }
}
