package io.pagelab.replay.trace;

import io.pagelab.replay.trace.TraceOptions.Blocks;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Chooses the reader of a trace: by the format that was named, or else by the content. */
final class Readers {
    private static final String CHOICES = String.join(", ", TraceFormat.names());

    private Readers() {}

    static RecordReader open(TraceInput input, TraceOptions options, int pageSize) {
        TraceFormat format = options.format();
        if (format == TraceFormat.CACHE2K || format == TraceFormat.ORACLE_GENERAL) {
            if (isLinesOfAscii(input.head())) {
                throw input.error("holds text, but the format " + format + " is binary");
            }
            return format == TraceFormat.CACHE2K ? new Cache2kReader(input) : new OracleGeneralReader(input);
        }
        if (Signatures.isText(input.head())) {
            input.decodeText();
            return text(input, options, Integer.numberOfTrailingZeros(pageSize));
        }
        if (format == null && OracleGeneralReader.recognises(input.head())) {
            return new OracleGeneralReader(input);
        }
        input.failIfDamaged();
        throw input.error(
                format == null
                        ? "holds binary data that does not tell its format; choose --format cache2k (big-endian"
                                + " 32-bit keys) or --format oracle-general (24-byte records)"
                        : "holds binary data, but the format " + format + " is text");
    }

    /** Stricter than {@link Signatures#isText}, which a few binary keys can pass by chance. */
    private static boolean isLinesOfAscii(byte[] head) {
        int[] bytes = IntStream.range(0, head.length).map(at -> head[at]).toArray();
        return Arrays.stream(bytes).anyMatch(code -> code == '\n')
                && Arrays.stream(bytes).allMatch(code -> code >= ' ' || Character.isWhitespace(code));
    }

    private static RecordReader text(TraceInput input, TraceOptions options, int pageShift) {
        LineReader line = new LineReader(input);
        Opening opening = Opening.read(line);
        TraceFormat format = options.format();
        if (format == TraceFormat.PAGELAB || opening.isRecording()) {
            if (format != null && format != TraceFormat.PAGELAB) {
                throw input.error("is a pool's recording, so its format is pagelab and not " + format);
            }
            return new RecordingReader(input, line);
        }
        if (opening.lines().isEmpty()) {
            throw input.emptyError();
        }
        if (format == null) {
            format = detect(opening, options.column());
        }
        if (format == null) {
            line.next();
            throw line.error("this does not tell the format; choose --format from " + CHOICES
                    + ", or say --column 1 if each line is a key");
        }
        if (format == TraceFormat.CSV || format == TraceFormat.MSR) {
            TableLayout table = TableLayout.of(opening, format == TraceFormat.CSV ? options.column() : null);
            line.skip(table.firstRecord());
            return format == TraceFormat.CSV
                    ? new CsvReader(input, line, table, Columns.choose(table, options, input))
                    : new MsrReader(line, table, pageShift, options.blocks() == Blocks.ALL);
        }
        line.skip(opening.firstRecord());
        return switch (format) {
            case ADDRESS -> new AddressReader(line, pageShift);
            case LACKEY -> new LackeyReader(line, pageShift);
            case ARC -> new ArcReader(line, options.blocks() != Blocks.FIRST);
            default -> new LinesReader(line);
        };
    }

    private static @Nullable TraceFormat detect(Opening opening, @Nullable String column) {
        if (column != null && TableLayout.of(opening, column).indexOf(column) >= 0) {
            return TraceFormat.CSV;
        }
        TraceFormat format = opening.usualFormat();
        if (format != null) {
            return format;
        }
        if (column != null || TableLayout.of(opening, null).width() > 1) {
            return TraceFormat.CSV;
        }
        // The reader of that format can best say what is wrong with a number.
        return opening.startsWithDigit() ? TraceFormat.LINES : null;
    }
}
