package io.pagelab.replay.load;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;

/** Lengths of time, for a sentence. */
public final class Spans {
    private static final List<String> UNITS = List.of("ns", "us", "ms", "s");
    private static final MathContext DIGITS = new MathContext(3);

    private Spans() {}

    /** To three digits, as in "12.5 ms". */
    public static String text(long nanos) {
        BigDecimal rounded = BigDecimal.valueOf(nanos).round(DIGITS);
        int unit = Math.min((rounded.precision() - rounded.scale() - 1) / 3, UNITS.size() - 1);
        return rounded.movePointLeft(3 * unit).stripTrailingZeros().toPlainString() + " " + UNITS.get(unit);
    }
}
