package io.pagelab.replay.trace;

/** Reads the output of {@code valgrind --tool=lackey --trace-mem=yes}: a fetch, load, store or modification a line. */
final class LackeyReader implements RecordReader {
    private final LineReader line;
    private final Fields fields;
    private final int pageShift;

    LackeyReader(LineReader line, int pageShift) {
        this.line = line;
        this.pageShift = pageShift;
        fields = new Fields(line);
    }

    @Override
    public void fill(AccessBatch batch) {
        while (batch.hasRoom() && fields.nextRecord()) {
            if (fields.takeSymbol('i') || fields.takeSymbol('l')) {
                batch.add(page(), false);
            } else if (fields.takeSymbol('s') || fields.takeSymbol('m')) {
                batch.add(page(), true);
            } else if (!isValgrindsRemark()) {
                throw line.error("the first field is not I, L, S or M; if the traced program printed this,"
                        + " record with valgrind --log-file");
            }
        }
    }

    private long page() {
        long address = fields.takeHexadecimal("address");
        fields.takeDecimal("size");
        fields.expectEnd("size");
        return address >>> pageShift;
    }

    /** A message, a warning, a message from the client, or the start of a superblock. */
    private boolean isValgrindsRemark() {
        return fields.startsWith("==")
                || fields.startsWith("--")
                || fields.startsWith("**")
                || fields.startsWith("SB ");
    }
}
