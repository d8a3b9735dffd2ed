package io.pagelab.replay.workload;

import java.math.BigDecimal;
import java.util.Locale;

/** What a generator's spec can set, with each default and range. */
enum Parameter {
    PAGES(16_384, 1, 100_000_000),
    ACCESSES(1_000_000, 1, 1_000_000_000_000L),
    SKEW("0.99", 10),
    WRITES("0.1", 1),
    SHARE("0.05", 1),
    BURST(4096, 1, 1_000_000_000),
    MU(BigDecimal.valueOf(4), LogNormalDepth.LEAST_MU, LogNormalDepth.MOST_MU, false),
    SIGMA("1", LogNormalDepth.MOST_SIGMA),
    FRESH("0", 1),
    /** The workload's options replace this default. */
    SEED(0, Long.MIN_VALUE, Long.MAX_VALUE);

    private final BigDecimal standard;
    private final BigDecimal least;
    private final BigDecimal most;
    private final boolean whole;

    Parameter(long standard, long least, long most) {
        this(BigDecimal.valueOf(standard), least, most, true);
    }

    Parameter(String standard, long most) {
        this(new BigDecimal(standard), 0, most, false);
    }

    Parameter(BigDecimal standard, long least, long most, boolean whole) {
        this.standard = standard;
        this.least = BigDecimal.valueOf(least);
        this.most = BigDecimal.valueOf(most);
        this.whole = whole;
    }

    BigDecimal standard() {
        return standard;
    }

    boolean allows(BigDecimal value) {
        return value.compareTo(least) >= 0
                && value.compareTo(most) <= 0
                && (!whole || value.stripTrailingZeros().scale() <= 0);
    }

    String range() {
        return (whole ? "a whole number" : "a number") + " from " + least + " to " + most;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
