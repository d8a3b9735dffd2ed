package io.pagelab.replay.trace;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DigitsTest {
    private static final String DIGITS = "0123456789abcdefABCDEF";

    @ParameterizedTest
    @ValueSource(ints = {10, 16})
    void numbersOfAnyLengthBeforeAnyByteAgreeWithBigInteger(int radix) {
        Random random = new Random(radix);
        for (int length = 0; length <= 26; length++) {
            for (int stop = 0; stop < 256; stop++) {
                if (stop > 127 || Character.digit(stop, radix) < 0) {
                    check(random, radix, length, (byte) stop);
                }
            }
        }
    }

    private static void check(Random random, int radix, int length, byte stop) {
        byte[] bytes = new byte[length + 1 + Swar.PADDING];
        random.nextBytes(bytes);
        int zeros = random.nextInt(4);
        BigInteger expected = BigInteger.ZERO;
        for (int at = 0; at < length; at++) {
            bytes[at] = (byte) DIGITS.charAt(at < zeros ? 0 : random.nextInt(radix == 10 ? 10 : DIGITS.length()));
            expected = expected.multiply(BigInteger.valueOf(radix))
                    .add(BigInteger.valueOf(Character.digit(bytes[at], radix)));
        }
        bytes[length] = stop;
        Digits digits = new Digits(bytes);

        long value = radix == 10 ? digits.decimal(0) : digits.hexadecimal(0);

        assertThat(digits.end()).isEqualTo(length);
        assertThat(digits.overflowed()).as("%s", expected).isEqualTo(expected.bitLength() > Long.SIZE);
        assertThat(value).isEqualTo(expected.longValue());
    }
}
