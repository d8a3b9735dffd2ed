package io.pagelab.replay.load;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;

/**
 * The bytes of each version of each page: its number and version, and then a stretch of a made-up table of orders, which
 * LZ4 shrinks to about two fifths. Zeros would flatter a compressor, and random bytes would defeat it. Immutable.
 */
public final class PageContents {
    private static final VarHandle INT = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
    private static final int STAMP_BYTES = 2 * Integer.BYTES;
    private static final int STARTS = 1 << 18;
    private static final int GOLDEN_RATIO = 0x9E3779B9;
    private static final List<String> STATES = List.of("open", "paid", "shipped", "delivered", "returned");
    private static final List<String> CITIES =
            List.of("Lisbon", "Nairobi", "Osaka", "Quito", "Toronto", "Uppsala", "Wellington", "Zagreb");

    private final int pageSize;
    private final byte[] table;

    public PageContents(int pageSize, long seed) {
        this.pageSize = pageSize;
        SplittableRandom random = new SplittableRandom(seed);
        StringBuilder rows = new StringBuilder();
        for (int order = 1_000_000; rows.length() < STARTS + pageSize; order++) {
            rows.append(String.format(
                    Locale.ROOT,
                    "{\"order\":%d,\"customer\":\"%016x\",\"city\":\"%s\",\"state\":\"%s\",\"cents\":%d}\n",
                    order,
                    random.nextLong(),
                    CITIES.get(random.nextInt(CITIES.size())),
                    STATES.get(random.nextInt(STATES.size())),
                    random.nextInt(100_000)));
        }
        table = rows.toString().getBytes(StandardCharsets.US_ASCII);
    }

    public int pageSize() {
        return pageSize;
    }

    public void fill(byte[] into, int page, int version) {
        INT.set(into, 0, page);
        INT.set(into, Integer.BYTES, version);
        System.arraycopy(table, start(page, version), into, STAMP_BYTES, pageSize - STAMP_BYTES);
    }

    public boolean matches(byte[] bytes, int page, int version) {
        int start = start(page, version);
        return (int) INT.get(bytes, 0) == page
                && (int) INT.get(bytes, Integer.BYTES) == version
                && Arrays.equals(bytes, STAMP_BYTES, pageSize, table, start, start + pageSize - STAMP_BYTES);
    }

    /** The first eight bytes of a version, as a little-endian word. */
    public static long stamp(int page, int version) {
        return (long) version << Integer.SIZE | page;
    }

    private static int start(int page, int version) {
        return Math.floorMod((page * GOLDEN_RATIO + version) * GOLDEN_RATIO, STARTS);
    }
}
