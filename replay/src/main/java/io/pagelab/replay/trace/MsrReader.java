package io.pagelab.replay.trace;

import io.pagelab.replay.input.UserText;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;

/** Reads MSR Cambridge's rows: time, host, disk, {@code Read} or {@code Write}, offset, size and response time. */
final class MsrReader extends RequestReader {
    private static final int TIME = 0;
    private static final int HOST = 1;
    private static final int DISK = 2;
    private static final int TYPE = 3;
    private static final int OFFSET = 4;
    private static final int SIZE = 5;
    private static final int WIDTH = 7;

    /** Of a Windows FILETIME. */
    private static final long TICK_NANOS = 100;

    private final TableRows rows;
    private final TimeColumn times;
    private final Digits digits;
    private final int pageShift;
    private final boolean allBlocks;
    private final Dictionary hosts = new Dictionary();
    private final Long2IntOpenHashMap volumes = new Long2IntOpenHashMap();
    private final RegionKeys keys = new RegionKeys();
    private int volume;

    MsrReader(LineReader line, TableLayout table, int pageShift, boolean allBlocks) {
        super(line);
        this.pageShift = pageShift;
        this.allBlocks = allBlocks;
        rows = new TableRows(line, table, WIDTH, false);
        times = new TimeColumn(line, rows.cells(), TIME, table.delimiter());
        digits = new Digits(line.buffer());
    }

    @Override
    boolean readRequest() {
        if (!rows.next()) {
            return false;
        }
        Cells cells = rows.cells();
        Operation operation = Operation.in(cells, TYPE);
        if (operation == null) {
            throw line.error("the type " + UserText.quote(cells.text(TYPE)) + " is not Read or Write");
        }
        long disk = number(DISK, "disk number");
        if (disk >>> Integer.SIZE != 0) {
            throw line.error("the disk number does not fit in 32 bits");
        }
        long host = hosts.numberOf(cells.bytes(HOST));
        volume = volumes.computeIfAbsent(host << Integer.SIZE | disk, _ -> volumes.size());
        long offset = number(OFFSET, "offset");
        long size = number(SIZE, "size");
        long first = offset >>> pageShift;
        long last = allBlocks && size != 0 ? (offset + size - 1) >>> pageShift : first;
        request(first, last - first + 1, operation == Operation.WRITE);
        return true;
    }

    @Override
    public Optional<TraceClock> clock(TimeOptions options, Consumer<String> notes) {
        return Optional.of(times.counting(TICK_NANOS));
    }

    private long number(int column, String what) {
        Cells cells = rows.cells();
        int start = cells.start(column);
        int first = digits.hasHexPrefix(start) ? start + 2 : start;
        long value = first == start ? digits.decimal(first) : digits.hexadecimal(first);
        if (digits.end() == first || digits.end() != cells.end(column) || digits.overflowed() || value < 0) {
            String text = cells.text(column);
            throw line.error("the " + what + " " + UserText.quote(text) + " "
                    + Objects.requireNonNullElse(
                            Spreadsheets.damage(text), "is not a whole number from 0 to 2^63 - 1"));
        }
        return value;
    }

    @Override
    long key(long page) {
        return keys.of(volume, page);
    }
}
