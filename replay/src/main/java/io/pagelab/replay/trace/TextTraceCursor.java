package io.pagelab.replay.trace;

import org.jspecify.annotations.Nullable;

/** Reads the formats that have one access a line. The first record decides the format unless it was named. */
final class TextTraceCursor implements AccessCursor {
    /** The LIRS traces mark places with a line that holds only this. */
    private static final char MARKER = '*';

    private static final char LOAD = 'l';
    private static final char STORE = 's';

    private final TraceInput input;
    private final LineReader line;
    private final Fields fields;
    private final int pageShift;
    private @Nullable TraceFormat format;
    private boolean empty = true;
    private long page;
    private boolean write;

    TextTraceCursor(TraceInput input, @Nullable TraceFormat format, int pageSize) {
        this.input = input;
        this.format = format;
        line = new LineReader(input);
        fields = new Fields(line);
        pageShift = Integer.numberOfTrailingZeros(pageSize);
    }

    @Override
    public boolean next() {
        while (fields.nextRecord()) {
            if (format == null) {
                format = detectFormat();
            }
            boolean isAccess = switch (format) {
                case LINES -> readPageNumber();
                case ADDRESS -> readAddress();
            };
            if (isAccess) {
                empty = false;
                return true;
            }
        }
        if (empty) {
            throw input.error("the trace is empty: it holds no accesses");
        }
        return false;
    }

    private TraceFormat detectFormat() {
        if (fields.atDigit() || fields.atSymbol(MARKER)) {
            return TraceFormat.LINES;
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
        page = fields.takeHexadecimal("address") >>> pageShift;
        fields.takeDecimal("instruction count");
        fields.expectEnd("instruction count");
        return true;
    }

    @Override
    public long page() {
        return page;
    }

    @Override
    public boolean isWrite() {
        return write;
    }

    @Override
    public double shareRead() {
        return input.shareRead();
    }

    @Override
    public void close() {
        input.close();
    }
}
