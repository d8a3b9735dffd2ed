package io.pagelab.replay.trace;

import static io.pagelab.replay.trace.TraceFormat.ADDRESS;
import static io.pagelab.replay.trace.TraceFormat.ARC;
import static io.pagelab.replay.trace.TraceFormat.LACKEY;
import static io.pagelab.replay.trace.TraceFormat.LINES;
import static io.pagelab.replay.trace.TraceFormat.MSR;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The first lines of a text trace, from which its layout is told.
 *
 * @param lines those that are neither blank nor comments
 * @param lastComment the one right above them, less its {@code #}; it may be a table's header
 * @param isRecording whether a pool wrote the trace, in which case nothing more was looked at
 */
record Opening(List<Line> lines, String lastComment, boolean isRecording) {
    /** Of titles and headers above the first record. */
    static final int MOST_HEADINGS = 6;

    private static final int MOST_LINES = 100;

    /** Longer lines are not records of a fixed layout, and would make the patterns slow. */
    private static final int LONGEST_RECORD = 200;

    private static final Pattern NO_CONTENT =
            Pattern.compile("[\\s,;\"]*+((?!" + Spreadsheets.ERROR_VALUE + ")#.*)?", Pattern.DOTALL);
    private static final Pattern WORD = Pattern.compile("[\\p{L}\uFFFD&&[^a-fA-F]]");
    private static final Pattern DAMAGED_RECORD = Pattern.compile(
            "[-+]?\\d\\S*|[-+]?\\d+(\\s+\\d\\S*)+|[ilsm][\\s,;]+(0x|\\p{XDigit}*\\d).*|(==|--)\\d+(==|--).*",
            Pattern.CASE_INSENSITIVE);

    private static final List<Shape> SHAPES = List.of(
            new Shape(LINES, "[-+]?\\d+|0x\\p{XDigit}+|\\*"),
            new Shape(LACKEY, "[ilsm]\\s+\\p{XDigit}+,\\d+|sb \\p{XDigit}+|(==|--)\\d+(==|--).*"),
            new Shape(ADDRESS, "[ls][\\s,;]+(0x)?\\p{XDigit}+[\\s,;]+\\d+"),
            new Shape(ARC, "\\d+\\s+[1-9]\\d*\\s+0\\s+\\d+"),
            new Shape(MSR, "[^;\\t]+[,;\\t] ?[^,;\\t]+[,;\\t] ?\\d+[,;\\t] ?(read|write)([,;\\t] ?\\d[\\d.e+]*){3}"));

    /** A line's text, and how many lines lie between the reader and it. */
    record Line(int index, String text) {
        /** Without what a spreadsheet puts around fields. */
        private String bare() {
            return text.replace("\"", "").strip();
        }
    }

    /** What a record of a format looks like. */
    private record Shape(TraceFormat format, Pattern pattern) {
        Shape(TraceFormat format, String regex) {
            this(format, Pattern.compile("(" + regex + ")[\\s,;]*(#.*)?", Pattern.CASE_INSENSITIVE));
        }

        boolean fits(Line line) {
            String bare = line.bare();
            return bare.length() <= LONGEST_RECORD && pattern.matcher(bare).matches();
        }
    }

    /** Leaves the reader before the first line that has content. */
    static Opening read(LineReader reader) {
        String lastComment = "";
        while (reader.next()) {
            String text = plain(reader.text());
            if (RecordingReader.isFirstLine(text)) {
                reader.unread();
                return new Opening(List.of(), "", true);
            }
            if (!NO_CONTENT.matcher(text).matches()) {
                reader.unread();
                return new Opening(withContent(reader.preview()), lastComment, false);
            }
            lastComment = text.contains("#") ? text.substring(text.indexOf('#') + 1) : lastComment;
        }
        return new Opening(List.of(), "", false);
    }

    private static List<Line> withContent(List<String> preview) {
        List<Line> lines = new ArrayList<>();
        for (int index = 0; index < preview.size() && lines.size() < MOST_LINES; index++) {
            String text = plain(preview.get(index));
            if (!NO_CONTENT.matcher(text).matches()) {
                lines.add(new Line(index, text));
            }
        }
        return lines;
    }

    /** Without byte-order marks and no-break spaces. */
    static String plain(String text) {
        return text.replace("\uFEFF", "").replace('\u00A0', ' ');
    }

    /** The format whose records make up at least half of the lines below the headings, or null. */
    @Nullable
    TraceFormat usualFormat() {
        List<Line> records = lines.subList(headings(), lines.size());
        return SHAPES.stream()
                .filter(shape -> 2 * records.stream().filter(shape::fits).count() >= records.size())
                .map(Shape::format)
                .findFirst()
                .orElse(null);
    }

    boolean startsWithDigit() {
        String first = lines.get(headings()).bare();
        return !first.isEmpty() && Character.isDigit(first.charAt(0));
    }

    /** How many lines come before the first record, in a format that is not a table. */
    int firstRecord() {
        return lines.get(headings()).index();
    }

    /** Words are headings only above something that looks like a record, however damaged. */
    private int headings() {
        for (int count = 0; count <= MOST_HEADINGS && count < lines.size(); count++) {
            Line line = lines.get(count);
            String bare = line.bare();
            if (!WORD.matcher(bare).find()
                    || Spreadsheets.startsWithError(bare)
                    || (bare.length() <= LONGEST_RECORD
                            && DAMAGED_RECORD.matcher(bare).matches())
                    || SHAPES.stream().anyMatch(shape -> shape.fits(line))) {
                return count;
            }
        }
        return 0;
    }
}
