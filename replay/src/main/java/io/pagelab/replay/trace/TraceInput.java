package io.pagelab.replay.trace;

import io.pagelab.replay.input.BadInputException;
import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.BoundedInputStream;
import org.apache.commons.io.input.ReaderInputStream;
import org.jspecify.annotations.Nullable;

/** The text of a trace file as UTF-8 bytes, however it was compressed and encoded. It never seeks, so pipes work. */
final class TraceInput implements AutoCloseable {
    private static final int BUFFER_BYTES = 1 << 16;
    private static final long DAMAGE_SEARCH_BYTES = 64 << 20;

    private final Path path;
    private final long fileSize;
    private final BoundedInputStream file;
    private InputStream content;
    private byte[] head = {};
    private @Nullable Compression compression;

    private TraceInput(Path path) throws IOException {
        this.path = path;
        fileSize = path.toFile().length();
        file = BoundedInputStream.builder()
                .setInputStream(new FileInputStream(path.toFile()))
                .get();
        content = new BufferedInputStream(file, BUFFER_BYTES);
    }

    static TraceInput open(Path path) {
        TraceInput input;
        try {
            input = new TraceInput(path);
        } catch (IOException e) {
            throw new BadInputException(path + ": cannot be opened: " + e.getMessage(), e);
        }
        try {
            input.decompress();
            return input;
        } catch (IOException e) {
            input.close();
            throw input.unreadable(e);
        } catch (BadInputException e) {
            input.close();
            throw e;
        }
    }

    private void decompress() throws IOException {
        head = peek();
        // A browser or a web server may have compressed the file a second time.
        for (int layer = 0; layer < 2; layer++) {
            Compression found = Compression.of(head);
            if (found != null) {
                compression = found;
                content = new BufferedInputStream(found.decompress(content), BUFFER_BYTES);
                head = peek();
            }
        }
        String packaging = Signatures.packaging(head);
        if (packaging != null) {
            throw error("is " + packaging + "; only plain, gzip, xz and zstd traces can be read, so unpack it first");
        }
    }

    /** The first bytes of the content. Reading starts before them. */
    byte[] head() {
        return head;
    }

    boolean isText() {
        return !Signatures.isBinary(head, Signatures.charset(head));
    }

    /** From now on, gives UTF-8 whatever the encoding was. */
    void decodeText() {
        Charset charset = Signatures.charset(head);
        if (!charset.equals(StandardCharsets.UTF_8)) {
            content = ReaderInputStream.builder()
                    .setReader(new InputStreamReader(content, charset))
                    .setCharset(StandardCharsets.UTF_8)
                    .getUnchecked();
        }
    }

    BadInputException emptyError() {
        return error("the trace is empty: it holds no accesses");
    }

    private byte[] peek() throws IOException {
        content.mark(Signatures.HEAD_BYTES);
        byte[] start = content.readNBytes(Signatures.HEAD_BYTES);
        content.reset();
        return start;
    }

    /** Reads at least one byte and returns their number, or -1 at the end. */
    int read(byte[] into, int from, int length) {
        try {
            return content.read(into, from, length);
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    double shareRead() {
        return fileSize == 0 ? 0 : Math.min(1, (double) file.getCount() / fileSize);
    }

    BadInputException error(String cause) {
        return new BadInputException(path + ": " + cause);
    }

    /** Damaged gzip data yields garbage long before its checksum fails. This reads on to name the true cause. */
    void failIfDamaged() {
        if (compression != null) {
            try {
                IOUtils.skip(content, DAMAGE_SEARCH_BYTES);
            } catch (IOException e) {
                throw unreadable(e);
            }
        }
    }

    private BadInputException unreadable(IOException e) {
        String cause;
        if (compression == null) {
            cause = "cannot be read: " + e.getMessage();
        } else if (Compression.isTruncation(e)) {
            cause = "the " + compression + " data is truncated: it ends after " + file.getCount() + " bytes";
        } else {
            cause = compression.describe(e);
        }
        return new BadInputException(path + ": " + cause, e);
    }

    @Override
    public void close() {
        // Nothing was written, so a failure to close loses nothing.
        IOUtils.closeQuietly(content);
    }
}
