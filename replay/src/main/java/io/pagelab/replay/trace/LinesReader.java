package io.pagelab.replay.trace;

/** Reads one page number a line. */
final class LinesReader implements RecordReader {
    /** The LIRS traces mark places with a line that holds only this. */
    private static final char MARKER = '*';

    private final LineReader line;
    private final Fields fields;
    private final Digits digits;

    LinesReader(LineReader line) {
        this.line = line;
        fields = new Fields(line);
        digits = new Digits(line.buffer());
    }

    @Override
    public void fill(AccessBatch batch) {
        readPlainLines(batch);
        while (batch.hasRoom() && line.next()) {
            readAnyLine(batch);
            readPlainLines(batch);
        }
    }

    /** Takes lines that are nothing but decimal digits straight from the buffer, and stops at the first other one. */
    private void readPlainLines(AccessBatch batch) {
        int room = batch.room();
        int at = line.nextStart();
        // Leaves the buffer's last line ending alone, since it may be half of a CRLF.
        int limit = line.filled() - 1;
        int taken = 0;
        for (; taken < room; taken++) {
            long page = digits.decimal(at);
            int end = digits.end();
            int ending = line.terminatorLength(end);
            if (end == at || end >= limit || ending == 0 || digits.overflowed() || end - at > LineReader.LONGEST_LINE) {
                break;
            }
            batch.add(page, false);
            at = end + ending;
        }
        line.took(taken, at);
    }

    private void readAnyLine(AccessBatch batch) {
        if (!fields.start()) {
            return;
        }
        if (fields.takeSymbol(MARKER)) {
            fields.expectEnd("marker");
            return;
        }
        long page = fields.takeKey("page number");
        fields.expectEnd("page number");
        batch.add(page, false);
    }
}
