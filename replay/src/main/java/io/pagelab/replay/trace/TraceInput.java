package io.pagelab.replay.trace;

import io.pagelab.replay.input.BadInputException;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.BoundedInputStream;
import org.apache.commons.io.input.ReaderInputStream;

/** The text of a trace file as UTF-8 bytes, however it was compressed and encoded. It never seeks, so pipes work. */
final class TraceInput implements AutoCloseable {
    private static final int BUFFER_BYTES = 1 << 16;
    private static final long DAMAGE_SEARCH_BYTES = 64 << 20;

    private final Path path;
    private final long fileSize;
    private final BoundedInputStream file;
    private InputStream text;
    private boolean gzipped;

    private TraceInput(Path path) throws IOException {
        this.path = path;
        fileSize = path.toFile().length();
        file = BoundedInputStream.builder()
                .setInputStream(new FileInputStream(path.toFile()))
                .get();
        text = new BufferedInputStream(file, BUFFER_BYTES);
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
            input.decode();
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
        // A browser or a web server may have compressed the file a second time.
        for (int layer = 0; layer < 2 && Signatures.isGzip(peek()); layer++) {
            gzipped = true;
            // Unlike the JDK's stream, this one does not take a damaged later member for the end of the file.
            InputStream members = GzipCompressorInputStream.builder()
                    .setInputStream(text)
                    .setDecompressConcatenated(true)
                    .get();
            text = new BufferedInputStream(members, BUFFER_BYTES);
        }
        String packaging = Signatures.packaging(peek());
        if (packaging != null) {
            throw error("is " + packaging + "; only plain and gzip traces can be read, so unpack it first");
        }
    }

    private void decode() throws IOException {
        byte[] head = peek();
        Charset charset = Signatures.charset(head);
        if (Signatures.isBinary(head, charset)) {
            failIfDamaged();
            throw error("holds binary data; the formats " + String.join(" and ", TraceFormat.names()) + " are text");
        }
        if (!charset.equals(StandardCharsets.UTF_8)) {
            text = ReaderInputStream.builder()
                    .setReader(new InputStreamReader(text, charset))
                    .setCharset(StandardCharsets.UTF_8)
                    .get();
        }
    }

    private byte[] peek() throws IOException {
        text.mark(Signatures.HEAD_BYTES);
        byte[] head = text.readNBytes(Signatures.HEAD_BYTES);
        text.reset();
        return head;
    }

    /** Reads at least one byte and returns their number, or -1 at the end. */
    int read(byte[] into, int from, int length) {
        try {
            return text.read(into, from, length);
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
        if (gzipped) {
            try {
                IOUtils.skip(text, DAMAGE_SEARCH_BYTES);
            } catch (IOException e) {
                throw unreadable(e);
            }
        }
    }

    private BadInputException unreadable(IOException e) {
        String cause;
        if (!gzipped) {
            cause = "cannot be read: " + e.getMessage();
        } else if (e instanceof EOFException) {
            cause = "the gzip data is truncated: it ends after " + file.getCount() + " bytes";
        } else {
            cause = "the gzip data is corrupt: " + e.getMessage();
        }
        return new BadInputException(path + ": " + cause, e);
    }

    @Override
    public void close() {
        // Nothing was written, so a failure to close loses nothing.
        IOUtils.closeQuietly(text);
    }
}
