package io.pagelab.config;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One setting of a properties file. {@link java.util.Properties} tells neither lines nor repeats, and silently drops
 * the backslashes of a Windows path.
 *
 * @param number of the line on which it starts, from 1
 * @param mayShowKey false unless the line is plainly a setting: the "key" of any other could be part of a password
 */
record Line(int number, String key, String value, boolean mayShowKey) {
    static final String BACKSLASHES = "in a path, write / or \\\\ for each backslash";

    private static final Pattern PARTS = Pattern.compile("([^=: ]*) *([=:]?) *(.*)");
    private static final Pattern ESCAPE = Pattern.compile("\\\\(?:u(\\p{XDigit}{4})|([\\\\=:#! '\"]))?");
    private static final Pattern CONTROL = Pattern.compile("\\p{Cc}");
    private static final String OPENING_QUOTES = "\"'\u201C\u2018";
    private static final String CLOSING_QUOTES = "\"'\u201D\u2019";

    /** Takes stripped text, with its continuations joined. What it throws repeats none of the text. */
    static Line parse(int number, String text) {
        Matcher parts = PARTS.matcher(text);
        if (CONTROL.matcher(text).find() || !parts.matches()) {
            throw new IllegalArgumentException("this is not text; a settings file has lines of key=value");
        }
        if (text.contains("\uFFFD")) {
            throw new IllegalArgumentException("this is not UTF-8; save the file as UTF-8, or write \\uXXXX");
        }
        if (text.startsWith("[") || text.startsWith("{") || text.startsWith("<")) {
            throw new IllegalArgumentException("expected key=value; a settings file has no sections, JSON or XML");
        }
        if (text.startsWith(";") || text.startsWith("//") || text.contains(" #") || text.contains(" ;")) {
            throw new IllegalArgumentException("a comment starts with # and has a line of its own");
        }
        String value = unescape(unquote(parts.group(3)));
        return new Line(number, parts.group(1), value, !parts.group(2).isEmpty() && !mayEndSecret(value));
    }

    /** The padding of Base64, or the rest of a URL that was broken before its host. */
    private static boolean mayEndSecret(String value) {
        return value.matches("=*") || (value.contains("@") && !value.matches("\\w+://.*"));
    }

    private static String unquote(String value) {
        int quote = value.isEmpty() ? -1 : OPENING_QUOTES.indexOf(value.charAt(0));
        if (quote < 0) {
            return value;
        }
        if (value.length() < 2 || value.charAt(value.length() - 1) != CLOSING_QUOTES.charAt(quote)) {
            throw new IllegalArgumentException("the value starts with a quote, but does not end with one");
        }
        return value.substring(1, value.length() - 1);
    }

    /** No setting takes a tab or a line break, so {@code \t} and {@code \n} can only be the start of a folder's name. */
    private static String unescape(String value) {
        return ESCAPE.matcher(value).replaceAll(escape -> {
            if (escape.group(1) != null) {
                return Matcher.quoteReplacement(Character.toString(Integer.parseInt(escape.group(1), 16)));
            }
            if (escape.group(2) == null) {
                throw new IllegalArgumentException("a backslash escapes nothing here; " + BACKSLASHES);
            }
            return Matcher.quoteReplacement(escape.group(2));
        });
    }

    @Override
    public String toString() {
        return "line " + number;
    }
}
