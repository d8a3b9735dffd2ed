package io.pagelab.replay.trace;

import org.jspecify.annotations.Nullable;

/** Reads the formats that have one access a line. The first record decides the format unless it was named. */
final class TextReader implements RecordReader {
    /** The LIRS traces mark places with a line that holds only this. */
    private static final char MARKER = '*';

    private static final char LOAD = 'l';
    private static final char STORE = 's';

    private final LineReader line;
    private final Fields fields;
    private final int pageShift;
    private @Nullable TraceFormat format;
    private long page;
    private boolean write;

    TextReader(TraceInput input, @Nullable TraceFormat format, int pageSize) {
        this.format = format;
        line = new LineReader(input);
        fields = new Fields(line);
        pageShift = Integer.numberOfTrailingZeros(pageSize);
    }

    @Override
    public void fill(AccessBatch batch) {
        while (batch.hasRoom() && fields.nextRecord()) {
            if (format == null) {
                format = detectFormat();
            }
            boolean isAccess = switch (format) {
                case LINES -> readPageNumber();
                case ADDRESS -> readAddress();
                default -> readLackey();
            };
            if (isAccess) {
                batch.add(page, write);
            }
        }
    }

    private TraceFormat detectFormat() {
        if (fields.atDigit() || fields.atSymbol(MARKER)) {
            return TraceFormat.LINES;
        }
        if (fields.at('=') || fields.atSymbol('i')) {
            return TraceFormat.LACKEY;
        }
        if (fields.atSymbol(LOAD) || fields.atSymbol(STORE)) {
            return TraceFormat.ADDRESS;
        }
        throw line.error("expected an unsigned page number (format lines) or a record such as \"l 0x1fff58 1\""
                + " (format address); put # before a title or a header");
    }

    private boolean readPageNumber() {
        if (!fields.atDigit() && fields.takeSymbol(MARKER)) {
            fields.expectEnd("marker");
            return false;
        }
        page = fields.takeNumber("page number");
        fields.expectEnd("page number");
        return true;
    }

    private boolean readAddress() {
        write = fields.takeSymbol(STORE);
        if (!write && !fields.takeSymbol(LOAD)) {
            throw line.error("the first field is not l (load) or s (store)");
        }
        page = fields.takeHexadecimal("address", ' ') >>> pageShift;
        fields.takeDecimal("instruction count");
        fields.expectEnd("instruction count");
        return true;
    }

    private boolean readLackey() {
        if (fields.at('=')) {
            return false;
        }
        write = fields.takeSymbol(STORE) || fields.takeSymbol('m');
        if (!write && !fields.takeSymbol(LOAD) && !fields.takeSymbol('i')) {
            throw line.error("the first field is not I, L, S or M");
        }
        page = fields.takeHexadecimal("address", ',') >>> pageShift;
        fields.takeDecimal("size");
        fields.expectEnd("size");
        return true;
    }
}
