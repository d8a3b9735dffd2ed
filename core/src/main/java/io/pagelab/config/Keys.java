package io.pagelab.config;

import java.util.List;
import java.util.Locale;

/** Every key that there is. Immutable. */
public record Keys(List<Key<?>> all) {
    /** Bounds the work of finding the nearest key. */
    private static final int LONGEST_NAME = 64;

    /** Throws an {@link IllegalArgumentException} that suggests the nearest key, if none has this name. */
    public Key<?> named(String name) {
        for (Key<?> key : all) {
            if (key.name().equals(name)) {
                return key;
            }
        }
        throw new UnknownKeyException(name, nearest(name));
    }

    /** Several only if they are equally near. */
    private List<String> nearest(String name) {
        String typed = essence(name);
        List<String> names = all.stream().map(Key::name).toList();
        double least = names.stream()
                .mapToDouble(known -> unlikeness(typed, known))
                .min()
                .orElseThrow();
        return names.stream()
                .filter(known -> unlikeness(typed, known) <= least)
                .limit(3)
                .toList();
    }

    /** From 0 to 1. People who know a parameter from upstream leave out our prefix. */
    private static double unlikeness(String typed, String known) {
        String bare = known.substring(known.indexOf('.') + 1);
        return Math.min(editsPerLetter(typed, essence(known)), editsPerLetter(typed, essence(bare)));
    }

    /** What camel case, snake case and all the others have in common. */
    private static String essence(String name) {
        String letters = name.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", "");
        return letters.substring(0, Math.min(letters.length(), LONGEST_NAME));
    }

    /** An edit adds, drops or replaces a letter, or swaps two neighbours. */
    private static double editsPerLetter(String from, String to) {
        int[][] edits = new int[from.length() + 1][to.length() + 1];
        for (int i = 0; i <= from.length(); i++) {
            for (int j = 0; j <= to.length(); j++) {
                if (i == 0 || j == 0) {
                    edits[i][j] = i + j;
                    continue;
                }
                int replaced = edits[i - 1][j - 1] + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
                edits[i][j] = Math.min(replaced, 1 + Math.min(edits[i - 1][j], edits[i][j - 1]));
                if (i > 1
                        && j > 1
                        && from.charAt(i - 1) == to.charAt(j - 2)
                        && from.charAt(i - 2) == to.charAt(j - 1)) {
                    edits[i][j] = Math.min(edits[i][j], 1 + edits[i - 2][j - 2]);
                }
            }
        }
        return (double) edits[from.length()][to.length()] / Math.max(from.length(), to.length());
    }
}
