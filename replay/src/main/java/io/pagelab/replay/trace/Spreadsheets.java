package io.pagelab.replay.trace;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a spreadsheet leaves where a number was. */
final class Spreadsheets {
    /** It starts like a comment, and must not be skipped as one. */
    static final String ERROR_VALUE = "#(?:N/A|NAME\\?|(?:DIV/0|NULL|NUM|REF|VALUE)!)";

    private static final Pattern ERROR = Pattern.compile(ERROR_VALUE);
    private static final Pattern ROUNDED = Pattern.compile("-?\\d([.,]\\d+)?[eE]\\+\\d+");

    private Spreadsheets() {}

    static boolean startsWithError(String text) {
        return ERROR.matcher(text).lookingAt();
    }

    /** The end of a sentence that says what befell the cell, or null if it shows no damage. */
    static @Nullable String damage(String cell) {
        if (ROUNDED.matcher(cell).matches()) {
            return "was rounded by a spreadsheet, so its digits are lost; export the column as text";
        }
        return startsWithError(cell) ? "is a spreadsheet's error value" : null;
    }
}
