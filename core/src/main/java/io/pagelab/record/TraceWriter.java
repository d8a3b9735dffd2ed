package io.pagelab.record;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;

/**
 * Writes the {@code pagelab} trace format, for one thread.
 *
 * <pre>
 * # pagelab trace 1 page-size=4096
 * w 0 17 5210       r or w, the region, the page in it, and nanoseconds since the start
 * # end 1           the number of accesses; a file without this line was cut short
 * </pre>
 */
final class TraceWriter implements AccessRing.Sink {
    private static final int FORMAT_VERSION = 1;
    private static final int BUFFER_CHARACTERS = 1 << 16;

    private final OutputStream out;
    private final StringBuilder lines = new StringBuilder();
    private long accesses;
    private long latestNanos;

    TraceWriter(OutputStream out, int pageSize) {
        this.out = out;
        lines.append("# pagelab trace " + FORMAT_VERSION + " page-size=" + pageSize + "\n");
    }

    @Override
    public void accept(long region, long page, boolean write, long nanos) throws IOException {
        // A thread can be overtaken between reading the clock and drawing its ticket.
        latestNanos = Math.max(latestNanos, nanos);
        lines.append(write ? 'w' : 'r').append(' ').append(region).append(' ').append(page);
        lines.append(' ').append(latestNanos).append('\n');
        accesses++;
        if (lines.length() >= BUFFER_CHARACTERS) {
            writeLines();
        }
    }

    void end() throws IOException {
        lines.append("# end ").append(accesses).append('\n');
        writeLines();
    }

    private void writeLines() throws IOException {
        out.write(lines.toString().getBytes(StandardCharsets.UTF_8));
        lines.setLength(0);
    }
}
