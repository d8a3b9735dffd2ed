package io.pagelab.replay.input;

/** Makes text from a file or a command line safe to show in a terminal. */
public final class UserText {
    private static final int LONGEST_QUOTE = 60;

    private UserText() {}

    /** The text in quotes, shortened if it is long. */
    public static String quote(String text) {
        if (text.codePointCount(0, text.length()) <= LONGEST_QUOTE) {
            return '"' + text + '"';
        }
        return '"' + text.substring(0, text.offsetByCodePoints(0, LONGEST_QUOTE)) + "...\"";
    }

    /** Spells out each character that a terminal would obey or hide. */
    public static String escape(String text) {
        StringBuilder escaped = new StringBuilder();
        text.codePoints().forEach(character -> {
            if (character == '\t') {
                escaped.append("\\t");
            } else if (isInvisible(character)) {
                escaped.append("\\u%04x".formatted(character));
            } else {
                escaped.appendCodePoint(character);
            }
        });
        return escaped.toString();
    }

    private static boolean isInvisible(int character) {
        return Character.isISOControl(character)
                || Character.getType(character) == Character.FORMAT
                || (character != ' ' && Character.isSpaceChar(character));
    }
}
