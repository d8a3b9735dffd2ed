package io.pagelab.config;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_32BE;
import static java.nio.charset.StandardCharsets.UTF_32LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/** Reads a small text file, in whichever form of Unicode an editor saved it. */
final class FileText {
    static final int MOST_KIB = 64;

    private static final String BYTE_ORDER_MARK = "\uFEFF";
    private static final Pattern LINE_END = Pattern.compile("\\r\\n|[\\n\\r\\x{85}\\x{2028}\\x{2029}]");

    /** No-break spaces come with pasted text, byte-order marks with joined files, and Ctrl-Z from DOS. */
    private static final Pattern ODD_BLANK = Pattern.compile("[\\h\\f\\x{FEFF}\\x{200B}\\x{1A}]");

    private FileText() {}

    /** The lines, stripped. Bytes that are no text become U+FFFD, so that they do no harm in a comment. */
    static List<String> lines(Path file) {
        byte[] bytes = read(file);
        return LINE_END.splitAsStream(new String(bytes, charsetOf(bytes)))
                .map(line -> ODD_BLANK.matcher(line).replaceAll(" ").strip())
                .toList();
    }

    /** As a stream and only once, so that a pipe works too. */
    private static byte[] read(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(MOST_KIB * 1024 + 1);
            if (bytes.length > MOST_KIB * 1024) {
                throw new IllegalArgumentException(file + ": a settings file may have at most " + MOST_KIB + " KiB");
            }
            return bytes;
        } catch (IOException failure) {
            throw new IllegalArgumentException(file + ": " + reason(file, failure), failure);
        }
    }

    private static String reason(Path file, IOException failure) {
        return switch (failure) {
            case IOException _ when Files.isDirectory(file) -> "is a folder, not a settings file";
            case NoSuchFileException _ -> "no such file";
            case AccessDeniedException _ -> "permission denied";
            case FileSystemException known when known.getReason() != null -> known.getReason();
            default -> String.valueOf(failure.getMessage());
        };
    }

    /** A settings file starts with a byte-order mark or with ASCII, and either gives a wide encoding away. */
    private static Charset charsetOf(byte[] bytes) {
        for (Charset wide : List.of(UTF_32LE, UTF_32BE, UTF_16LE, UTF_16BE)) {
            byte[] mark = BYTE_ORDER_MARK.getBytes(wide);
            byte[] start = Arrays.copyOf(bytes, Math.min(bytes.length, mark.length));
            if (Arrays.equals(start, mark) || new String(start, wide).matches("[\\s!-~]")) {
                return wide;
            }
        }
        return UTF_8;
    }
}
