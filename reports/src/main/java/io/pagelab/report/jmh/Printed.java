package io.pagelab.report.jmh;

import java.math.BigDecimal;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * A number as CSV and text hold it, in the writer's locale and short of digits.
 *
 * @param rounding as in {@link JmhRow.Summary}
 */
record Printed(double value, double rounding) {
    static final Printed NONE = new Printed(Double.NaN, 0);

    /** JMH prints at least three decimals, so fewer mean that a spreadsheet dropped zeros. */
    private static final double COARSEST_STEP = 0.001;

    private static final String SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";
    private static final Pattern NOT_FINITE = Pattern.compile("(?i)NaN|[+-]?(INF|Infinity|∞)");
    private static final Pattern DECIMAL = Pattern.compile("\\p{Nd}{1,40}([.,٫]\\p{Nd}{1,40})?([eE][+-]?[0-9]{1,2})?");
    private static final Pattern GROUPED = Pattern.compile(
            "[0-9]{1,3}((,[0-9]{3}){1,9}\\.|(\\.[0-9]{3}){1,9},|([\\h'’][0-9]{3}){1,9}[.,])[0-9]{1,40}");

    /** A single point or comma is the decimal mark, since JMH never groups digits. */
    static Optional<Printed> parse(String text) {
        if (NOT_FINITE.matcher(text).matches()) {
            return Optional.of(NONE);
        }
        String plain = GROUPED.matcher(text).matches() ? text.replaceAll("[^0-9](?=.*[^0-9])", "") : text;
        if (!DECIMAL.matcher(plain).matches()) {
            return Optional.empty();
        }
        BigDecimal number = new BigDecimal(plain.replaceAll("[,٫]", "."));
        double halfStep = Math.min(number.ulp().doubleValue(), COARSEST_STEP) / 2;
        double value = number.doubleValue();
        return Optional.of(new Printed(value, value == 0 ? halfStep : Math.log(value / (value - halfStep))));
    }

    /** What follows the sign in {@code ≈ 10⁻⁴} or {@code ≈ 0}. A console may have lost the exponent. */
    static Printed approximately(String power) {
        if (power.equals("0")) {
            return new Printed(0, 0);
        }
        if (!power.matches("10⁻[" + SUPERSCRIPTS + "]{1,2}")) {
            return new Printed(0, COARSEST_STEP / 2);
        }
        int exponent = power.chars().skip(3).map(SUPERSCRIPTS::indexOf).reduce(0, (tens, ones) -> 10 * tens + ones);
        return new Printed(Math.pow(10, -exponent), Math.log(10) / 2);
    }
}
