package io.pagelab.replay;

import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.input.UserText;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Memory sizes as a user writes them: {@code 1000} frames, {@code 64MiB}, or {@code 10%} of the distinct pages. They
 * are checked before the trace is read, and turned into counts afterwards.
 */
public final class FrameCounts implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final Pattern NUMBER_AND_UNIT = Pattern.compile("(\\d+(?:\\.\\d+)?|\\.\\d+) *(%|[a-z]*)");
    private static final List<String> BYTE_UNITS = List.of("b", "kib", "mib", "gib", "tib");

    /** With this limit, even a share of the largest trace fits a long. */
    private static final BigDecimal LARGEST_NUMBER = BigDecimal.TEN.pow(12);

    /** In frames, or else in percent. */
    private record Size(BigDecimal amount, boolean isShare) implements Serializable {
        long frames(int distinctPages) {
            BigDecimal exact = isShare ? amount.movePointLeft(2).multiply(BigDecimal.valueOf(distinctPages)) : amount;
            return Math.max(1, exact.longValue());
        }
    }

    @SuppressWarnings("serial") // The JDK's own list.
    private final List<Size> sizes;

    private FrameCounts(List<Size> sizes) {
        this.sizes = sizes;
    }

    /** Throws {@link BadInputException} at the first word that is no size. */
    public static FrameCounts parse(List<String> words, int pageSize) {
        return new FrameCounts(
                words.stream().map(word -> parseSize(word, pageSize)).toList());
    }

    public boolean isEmpty() {
        return sizes.isEmpty();
    }

    /** Ascending, each count once. */
    public List<Long> of(int distinctPages) {
        return asGiven(distinctPages).stream().distinct().sorted().toList();
    }

    /** One count for each word. */
    List<Long> asGiven(int distinctPages) {
        return sizes.stream().map(size -> size.frames(distinctPages)).toList();
    }

    /** The counts that do not depend on the trace. */
    List<Long> fixed() {
        return sizes.stream()
                .filter(size -> !size.isShare())
                .map(size -> size.amount().longValue())
                .toList();
    }

    int count() {
        return sizes.size();
    }

    private static Size parseSize(String text, int pageSize) {
        Matcher parts = NUMBER_AND_UNIT.matcher(text.strip().toLowerCase(Locale.ROOT));
        if (!parts.matches()) {
            throw error(text, "expected a count (1000), a size (64MiB) or a share of the distinct pages (10%)");
        }
        BigDecimal number = new BigDecimal(parts.group(1));
        String unit = parts.group(2);
        if (number.signum() == 0) {
            throw error(text, "a memory needs at least one frame");
        }
        boolean isShare = unit.equals("%");
        BigDecimal amount = unit.isEmpty() || isShare ? number : framesIn(text, number, unit, pageSize);
        if (amount.compareTo(LARGEST_NUMBER) > 0) {
            throw error(text, "is above the limit of " + LARGEST_NUMBER + " frames");
        }
        if (!isShare && amount.stripTrailingZeros().scale() > 0) {
            throw error(text, "a count must be a whole number; write a share as 10%");
        }
        return new Size(amount, isShare);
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
