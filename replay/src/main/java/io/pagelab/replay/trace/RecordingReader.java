package io.pagelab.replay.trace;

import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads what a pool recorded of its own accesses:
 *
 * <pre>
 * # pagelab trace 1 page-size=4096    the version of the format, then settings
 * w 0 17 5200                         read or write, region, page in the region, nanoseconds
 * # end 1                             the number of accesses
 * </pre>
 */
final class RecordingReader implements RecordReader {
    private static final int VERSION = 1;
    private static final Pattern FIRST_LINE = Pattern.compile("\\s*+#\\s*+pagelab\\s+trace\\s+(\\d{1,9})(\\s.*)?");
    private static final Pattern LAST_LINE = Pattern.compile("\\s*+#\\s*+end\\s+(\\d{1,18})\\s*");

    private final TraceInput input;
    private final LineReader line;
    private final Fields fields;
    private final RegionKeys keys = new RegionKeys();
    private long accesses;
    private long nanos;
    private boolean ended;

    RecordingReader(TraceInput input, LineReader line) {
        this.input = input;
        this.line = line;
        fields = new Fields(line);
        if (!line.next()) {
            throw input.emptyError();
        }
        Matcher first = FIRST_LINE.matcher(Opening.plain(line.text()));
        if (!first.matches()) {
            throw line.error("a recording starts with \"# pagelab trace " + VERSION + "\"");
        }
        int version = Integer.parseInt(first.group(1));
        if (version > VERSION) {
            throw line.error("the recording has version " + version + " of the format, and this pagelab reads up to "
                    + VERSION + "; use a newer pagelab");
        }
    }

    static boolean isFirstLine(String text) {
        return FIRST_LINE.matcher(text).matches();
    }

    @Override
    public void fill(AccessBatch batch) {
        while (batch.hasRoom()) {
            if (!line.next()) {
                if (!ended) {
                    input.truncated("the recording is truncated: its line \"# end\" is missing after " + accesses
                            + " accesses");
                }
                return;
            }
            if (!fields.start()) {
                readComment();
            } else if (ended) {
                throw line.error("this comes after the line \"# end\"; name each recording as a trace of its own");
            } else if (line.isTerminated()) { // Otherwise the recording broke off within it.
                readAccess(batch);
            }
        }
    }

    @Override
    public Optional<TraceClock> clock(TimeOptions options, Consumer<String> notes) {
        return Optional.of(new TraceClock(() -> nanos, 1));
    }

    private void readAccess(AccessBatch batch) {
        boolean write = fields.takeSymbol('w');
        if (!write && !fields.takeSymbol('r')) {
            throw line.error("the first field is not r (read) or w (write)");
        }
        long region = fields.takeDecimal("region number");
        long page = fields.takeDecimal("page number");
        nanos = fields.takeDecimal("time");
        fields.expectEnd("time");
        batch.add(keys.of(region, page), write);
        accesses++;
    }

    private void readComment() {
        Matcher last = LAST_LINE.matcher(Opening.plain(line.text()));
        if (last.matches()) {
            ended = true;
            if (Long.parseLong(last.group(1)) != accesses) {
                input.truncated("the recording is truncated or was edited: its line \"# end\" counts " + last.group(1)
                        + " accesses, and it holds " + accesses);
            }
        }
    }
}
