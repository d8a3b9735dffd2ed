package io.pagelab.edm;

import io.pagelab.config.Config;
import io.pagelab.config.Key;
import java.math.BigDecimal;

/** The numbers of resident pages at which LPET wakes, and goes back to sleep. */
record Thresholds(int high, int low) {
    static final Key<Level> HIGH = new Key<>("lpet.high", Level::parse);
    static final Key<Level> LOW = new Key<>("lpet.low", Level::parse);

    private static final int HIGH_PERCENT = 95;
    private static final int LOW_PERCENT = 90;

    /** A threshold as the user wrote it: in pages, or in per cent of the frames. */
    record Level(BigDecimal amount, boolean isShare) {
        static Level parse(String text) {
            if (text.matches("\\d{1,10}")) {
                return new Level(new BigDecimal(text), false);
            }
            if (text.matches("(100(\\.0{1,9})?|\\d{1,2}(\\.\\d{1,9})?) *%")) {
                return new Level(new BigDecimal(text.replaceFirst(" *%", "")), true);
            }
            throw new IllegalArgumentException("a number of resident pages, such as 900, or a share, such as 90%");
        }

        static Level percent(int amount) {
            return new Level(BigDecimal.valueOf(amount), true);
        }

        long pages(int frames) {
            return (isShare ? amount.multiply(BigDecimal.valueOf(frames)).movePointLeft(2) : amount).longValue();
        }

        boolean isSmallerShareThan(Level other) {
            return isShare && other.isShare && amount.compareTo(other.amount) < 0;
        }

        @Override
        public String toString() {
            return amount.toPlainString() + (isShare ? "%" : "");
        }
    }

    static Thresholds of(Config config, int frames) {
        Level upper = config.get(HIGH, Level.percent(HIGH_PERCENT));
        Level lower = config.get(LOW, Level.percent(LOW_PERCENT));
        long high = upper.pages(frames);
        long low = lower.pages(frames);
        if (upper.isShare() && upper.amount().signum() > 0) {
            high = Math.max(high, 1);
        }
        if (config.find(HIGH) != null && config.find(LOW) == null) {
            low = high * LOW_PERCENT / HIGH_PERCENT;
        } else if (lower.isSmallerShareThan(upper)) {
            low = Math.min(low, high - 1); // In a small pool, two shares can round to the same page.
        }
        if (low >= high || high > frames) {
            throw new IllegalArgumentException("the thresholds must satisfy " + LOW.name() + " < " + HIGH.name()
                    + " <= frames, but are " + low + " and " + high + " pages, with " + frames + " frames");
        }
        return new Thresholds((int) high, (int) low);
    }

    /** The same shares of {@code frames} as these are of {@code whole}. */
    Thresholds scaled(int frames, int whole) {
        int upper = (int) Math.max(1, (long) high * frames / whole);
        return new Thresholds(upper, (int) Math.min(upper - 1, (long) low * frames / whole));
    }
}
