package io.pagelab.replay.trace;

import java.util.Optional;
import java.util.function.Consumer;

/** One pass over a trace file in any format. */
final class TraceCursor implements AccessCursor {
    private final TraceInput input;
    private final RecordReader reader;
    private final AccessBatch present = new AccessBatch(1);
    private boolean empty = true;
    private boolean ended;

    TraceCursor(TraceInput input, RecordReader reader) {
        this.input = input;
        this.reader = reader;
    }

    @Override
    public void fill(AccessBatch batch) {
        if (ended || !batch.hasRoom()) {
            return;
        }
        int before = batch.size();
        reader.fill(batch);
        ended = batch.hasRoom();
        if (empty && batch.size() == before) {
            throw input.emptyError();
        }
        empty = false;
    }

    @Override
    public boolean next() {
        present.clear(1);
        fill(present);
        return !ended;
    }

    @Override
    public long page() {
        return present.page(0);
    }

    @Override
    public boolean isWrite() {
        return present.isWrite(0);
    }

    @Override
    public Optional<TraceClock> clock(TimeOptions options, Consumer<String> notes) {
        return options.isNone() ? Optional.empty() : reader.clock(options, notes);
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
