package io.pagelab.config;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The lines of a properties file. Every fault is an {@link IllegalArgumentException} that names the file, the line and
 * the cause. None repeats a value or has a cause that could, since a URL may hold a password. Immutable.
 */
public final class SettingsFile {
    /** What follows a path that ends in a backslash, as opposed to the rest of a value. */
    private static final Pattern NO_CONTINUATION = Pattern.compile("|[#!].*|[\\w.-]+ *(=|: ).*");

    private final Path file;
    private final List<Line> lines = new ArrayList<>();

    private SettingsFile(Path file) {
        this.file = file;
    }

    /** Checks the syntax and the version. Keys and values are for {@link #applyTo} to check. */
    public static SettingsFile read(Path file) {
        var settings = new SettingsFile(file);
        settings.parse(FileText.lines(file));
        settings.checkVersion();
        return settings;
    }

    /** Hands each key and value to {@code setter}, in order, and adds the place to its refusal. */
    public void applyTo(BiConsumer<String, String> setter) {
        Map<String, Line> seen = new HashMap<>();
        for (Line line : lines) {
            apply(line, setter);
            String subject = isSize(line.key()) ? "the size, as frames or memory," : line.key();
            Line earlier = seen.put(subject, line);
            if (earlier != null) {
                throw error(line.number(), subject + " is already given on line " + earlier.number());
            }
        }
    }

    /** Before any other key, because a later version has keys that this one would call unknown. */
    private void checkVersion() {
        for (Line line : lines) {
            if (line.key().equals(PoolKeys.VERSION.name())) {
                apply(line, (_, value) -> PoolKeys.VERSION.parse(value));
            }
        }
    }

    private void apply(Line line, BiConsumer<String, String> setter) {
        try {
            setter.accept(line.key(), line.value());
        } catch (UnknownKeyException unknown) {
            throw error(line.number(), line.mayShowKey() ? unknown.getMessage() : unknown.withoutName());
        } catch (IllegalArgumentException unfit) {
            throw error(line.number(), unfit.getMessage());
        }
    }

    private void parse(List<String> text) {
        int next = 0;
        while (next < text.size()) {
            int number = next + 1;
            String line = text.get(next++);
            if (line.isEmpty() || line.startsWith("#") || line.startsWith("!")) {
                continue;
            }
            while (goesOn(line)) {
                if (next == text.size()
                        || NO_CONTINUATION.matcher(text.get(next)).matches()) {
                    throw error(next, "a backslash at the end joins the next line to this one; " + Line.BACKSLASHES);
                }
                line = line.substring(0, line.length() - 1) + text.get(next++);
            }
            try {
                lines.add(Line.parse(number, line));
            } catch (IllegalArgumentException malformed) {
                throw error(number, malformed.getMessage());
            }
        }
    }

    /** Whether it ends in a backslash that is not itself escaped. */
    private static boolean goesOn(String line) {
        return line.endsWith("\\") && line.replace("\\\\", "").endsWith("\\");
    }

    private static boolean isSize(String key) {
        return key.equals(PoolKeys.FRAMES.name()) || key.equals(PoolKeys.MEMORY.name());
    }

    private IllegalArgumentException error(int line, @Nullable String cause) {
        return new IllegalArgumentException(file + ", line " + line + ": " + cause);
    }
}
