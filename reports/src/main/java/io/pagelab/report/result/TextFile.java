package io.pagelab.report.result;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HexFormat;

/** A file's text, whatever saved it: decoded, without a byte-order mark, and with {@code \n} between lines. */
public record TextFile(String name, String text) {
    private static final int MAX_MEBIBYTES = 64;

    /**
     * Reads a file or a pipe.
     *
     * @throws ResultFileException if it is absent, unreadable, empty, packed or too large
     */
    public static TextFile read(Path file) {
        String name = file.toString();
        if (Files.isDirectory(file)) {
            throw new ResultFileException(name, "", "is a folder, not a file");
        }
        try (InputStream in = Files.newInputStream(file)) {
            return of(name, in.readNBytes((MAX_MEBIBYTES << 20) + 1));
        } catch (NoSuchFileException _) {
            throw new ResultFileException(name, "", "no such file");
        } catch (AccessDeniedException _) {
            throw new ResultFileException(name, "", "permission denied");
        } catch (IOException e) {
            throw new ResultFileException(name, "", "cannot be read: " + e.getMessage());
        }
    }

    static TextFile of(String name, byte[] content) {
        if (content.length > MAX_MEBIBYTES << 20) {
            throw new ResultFileException(name, "", "larger than the limit of " + MAX_MEBIBYTES + " MiB");
        }
        String start = HexFormat.of().formatHex(content, 0, Math.min(4, content.length));
        if (start.startsWith("1f8b") || start.equals("504b0304")) {
            throw new ResultFileException(name, "", "an archive or a workbook, not text; unpack or export it first");
        }
        String text = decode(start, content).replaceFirst("^\uFEFF+", "").replaceAll("\r{1,2}\n|\r", "\n");
        if (text.isBlank()) {
            throw new ResultFileException(name, "", "the file is empty");
        }
        return new TextFile(name, text);
    }

    /** Without a mark, the zeros beside the first letters give a wide encoding away. */
    private static String decode(String start, byte[] content) {
        if (start.matches("fffe0000|..000000")) {
            return new String(content, StandardCharsets.UTF_32LE);
        }
        if (start.matches("0000feff|000000..")) {
            return new String(content, StandardCharsets.UTF_32BE);
        }
        if (start.matches("fffe.*|..00..00")) {
            return new String(content, StandardCharsets.UTF_16LE);
        }
        if (start.matches("feff.*|00..00..")) {
            return new String(content, StandardCharsets.UTF_16BE);
        }
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(content))
                    .toString();
        } catch (CharacterCodingException _) {
            String damaged = new String(content, StandardCharsets.UTF_8);
            // One stray byte in a log must not spoil the letters that are sound.
            boolean partlyUtf8 = damaged.chars().anyMatch(letter -> letter > 0x7F && letter != 0xFFFD);
            return partlyUtf8 ? damaged : new String(content, Charset.forName("windows-1252"));
        }
    }
}
