package io.pagelab.replay.trace;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the first bytes of a file say about it. */
final class Signatures {
    /** Enough for a tar header, and for any binary trace to show a zero byte. */
    static final int HEAD_BYTES = 4096;

    /** Even of random bytes, one in eleven is a control character. */
    private static final int TEXT_PER_STRAY = 40;

    private static final char BYTE_ORDER_MARK = 0xFEFF;

    private record Packaging(String description, int offset, String signature) {}

    // Asking commons-compress would load an archiver for each, at every start.
    private static final List<Packaging> PACKAGINGS = List.of(
            new Packaging("compressed with bzip2", 0, "425a68"),
            new Packaging("compressed with lz4", 0, "04224d18"),
            new Packaging("a zip archive", 0, "504b0304"),
            new Packaging("a 7z archive", 0, "377abcaf271c"),
            new Packaging("a tar archive", 257, "757374617200"),
            new Packaging("a tar archive", 257, "7573746172202000"));

    // UTF-32 comes first, since its little-endian form also starts like UTF-16.
    private static final List<Charset> WIDE_CHARSETS = List.of(
            StandardCharsets.UTF_32LE, StandardCharsets.UTF_32BE, StandardCharsets.UTF_16LE, StandardCharsets.UTF_16BE);

    private Signatures() {}

    /** Whether the bytes at that offset are these, which are given in hexadecimal. */
    static boolean has(byte[] head, int offset, String signature) {
        byte[] expected = HexFormat.of().parseHex(signature);
        int end = offset + expected.length;
        return end <= head.length && Arrays.equals(head, offset, end, expected, 0, expected.length);
    }

    /** Describes a compression or an archive that cannot be read, or returns null. */
    static @Nullable String packaging(byte[] head) {
        return PACKAGINGS.stream()
                .filter(packaging -> has(head, packaging.offset(), packaging.signature()))
                .map(Packaging::description)
                .findFirst()
                .orElse(null);
    }

    /** UTF-8 stands for any encoding that extends ASCII, since keys are compared as bytes. */
    static Charset charset(byte[] head) {
        return WIDE_CHARSETS.stream()
                .filter(charset -> startsAsText(head, charset))
                .findFirst()
                .orElse(StandardCharsets.UTF_8);
    }

    /** A trace starts with a byte-order mark or with ASCII, and in a wide encoding either is unmistakable. */
    private static boolean startsAsText(byte[] head, Charset charset) {
        byte[] mark = String.valueOf(BYTE_ORDER_MARK).getBytes(charset);
        if (head.length < mark.length) {
            return false;
        }
        // The UTF-32 decoders drop a leading mark.
        String first = new String(head, 0, mark.length, charset);
        return first.isEmpty() || first.charAt(0) == BYTE_ORDER_MARK || isAsciiText(first.charAt(0));
    }

    private static boolean isAsciiText(char character) {
        return character < 0x7F && (character >= ' ' || Character.isWhitespace(character));
    }

    /** Binary traces abound in runs of zeros and of ones. Text may have a stray one, whose line a reader will name. */
    static boolean isText(byte[] head) {
        String text = new String(head, charset(head));
        long runs = text.chars()
                .filter(unit -> unit == 0 || unit == Character.MAX_VALUE)
                .count();
        long controls = text.chars()
                .filter(unit -> unit < ' ' && !Character.isWhitespace(unit))
                .count();
        return runs == 0 || (runs + controls) * TEXT_PER_STRAY < text.length();
    }
}
