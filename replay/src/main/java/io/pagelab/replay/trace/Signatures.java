package io.pagelab.replay.trace;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.BiPredicate;
import org.apache.commons.compress.archivers.sevenz.SevenZFile;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorInputStream;
import org.jspecify.annotations.Nullable;

/** What the first bytes of a file say about it. */
final class Signatures {
    /** Enough for a tar header, and for any binary trace to show a zero byte. */
    static final int HEAD_BYTES = 4096;

    /** Even of random bytes, one in eleven is a control character. */
    private static final int TEXT_PER_STRAY = 40;

    private static final char BYTE_ORDER_MARK = 0xFEFF;

    private record Packaging(String description, BiPredicate<byte[], Integer> signature) {}

    // The library's own detection would also take the page number 070701 for a cpio archive.
    private static final List<Packaging> PACKAGINGS = List.of(
            new Packaging("compressed with bzip2", BZip2CompressorInputStream::matches),
            new Packaging("compressed with lz4", FramedLZ4CompressorInputStream::matches),
            new Packaging("a zip archive", ZipArchiveInputStream::matches),
            new Packaging("a 7z archive", SevenZFile::matches),
            new Packaging("a tar archive", TarArchiveInputStream::matches));

    // UTF-32 comes first, since its little-endian form also starts like UTF-16.
    private static final List<Charset> WIDE_CHARSETS = List.of(
            StandardCharsets.UTF_32LE, StandardCharsets.UTF_32BE, StandardCharsets.UTF_16LE, StandardCharsets.UTF_16BE);

    private Signatures() {}

    /** Describes a compression or an archive that cannot be read, or returns null. */
    static @Nullable String packaging(byte[] head) {
        return PACKAGINGS.stream()
                .filter(packaging -> packaging.signature().test(head, head.length))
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
