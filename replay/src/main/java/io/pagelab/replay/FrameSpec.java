package io.pagelab.replay;

import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.input.UserText;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A memory size as a user writes it: {@code 1000} frames, {@code 64MiB}, or {@code 10%} of the distinct pages. */
sealed interface FrameSpec {
    Pattern NUMBER_AND_UNIT = Pattern.compile("(\\d+(?:\\.\\d+)?|\\.\\d+) *(%|[a-z]*)");
    List<String> BYTE_UNITS = List.of("b", "kib", "mib", "gib", "tib");

    /** With this limit, even a share of the largest trace fits a long. */
    BigDecimal LARGEST_NUMBER = BigDecimal.TEN.pow(12);

    long frames(int distinctPages);

    record Fixed(long count) implements FrameSpec {
        @Override
        public long frames(int distinctPages) {
            return count;
        }
    }

    record Share(BigDecimal percent) implements FrameSpec {
        @Override
        public long frames(int distinctPages) {
            BigDecimal exact = percent.movePointLeft(2).multiply(BigDecimal.valueOf(distinctPages));
            return Math.max(1, exact.longValue());
        }
    }

    static FrameSpec parse(String text, int pageSize) {
        Matcher parts = NUMBER_AND_UNIT.matcher(text.strip().toLowerCase(Locale.ROOT));
        if (!parts.matches()) {
            throw error(text, "expected a count (1000), a size (64MiB) or a share of the distinct pages (10%)");
        }
        BigDecimal number = new BigDecimal(parts.group(1));
        String unit = parts.group(2);
        if (number.signum() == 0) {
            throw error(text, "a memory needs at least one frame");
        }
        BigDecimal amount = unit.isEmpty() || unit.equals("%") ? number : framesIn(text, number, unit, pageSize);
        if (amount.compareTo(LARGEST_NUMBER) > 0) {
            throw error(text, "is above the limit of " + LARGEST_NUMBER + " frames");
        }
        if (unit.equals("%")) {
            return new Share(amount);
        }
        if (amount.stripTrailingZeros().scale() > 0) {
            throw error(text, "a count must be a whole number; write a share as 10%");
        }
        return new Fixed(amount.longValue());
    }

    private static BigDecimal framesIn(String text, BigDecimal number, String unit, int pageSize) {
        if (!BYTE_UNITS.contains(unit)) {
            throw error(text, "unknown unit; choose from B, KiB, MiB, GiB, TiB, %");
        }
        BigDecimal bytes = number.multiply(BigDecimal.valueOf(1024).pow(BYTE_UNITS.indexOf(unit)));
        BigDecimal frames = bytes.divide(BigDecimal.valueOf(pageSize), 0, RoundingMode.DOWN);
        if (frames.signum() == 0) {
            throw error(text, "is less than one page of " + pageSize + " bytes");
        }
        return frames;
    }

    private static BadInputException error(String text, String cause) {
        return new BadInputException("frames " + UserText.quote(text) + ": " + cause);
    }
}
