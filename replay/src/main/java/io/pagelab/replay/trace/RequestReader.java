package io.pagelab.replay.trace;

/** Reads a format in which one record may stand for accesses to many consecutive pages. */
abstract class RequestReader implements RecordReader {
    /** No device takes more, and without a limit one damaged line could take for ever. */
    static final int MOST_PAGES = 1 << 20;

    final LineReader line;
    private long page;
    private long pagesLeft;
    private boolean write;

    RequestReader(LineReader line) {
        this.line = line;
    }

    /** Reads the next record and passes it to {@link #request}, or returns false at the end. */
    abstract boolean readRequest();

    /** The key under which a page of the present request is accessed. */
    abstract long key(long pageOfRequest);

    final void request(long firstPage, long pages, boolean isWrite) {
        if (Long.compareUnsigned(pages, MOST_PAGES) > 0) {
            throw line.error("the request covers more pages than the limit of " + MOST_PAGES);
        }
        if (pages > 0 && Long.compareUnsigned(firstPage + pages - 1, firstPage) < 0) {
            throw line.error("the end of the request does not fit in 64 bits");
        }
        page = firstPage;
        pagesLeft = pages;
        write = isWrite;
    }

    @Override
    public final void fill(AccessBatch batch) {
        while (batch.hasRoom() && (pagesLeft > 0 || readRequest())) {
            for (; pagesLeft > 0 && batch.hasRoom(); pagesLeft--) {
                batch.add(key(page++), write);
            }
        }
    }
}
