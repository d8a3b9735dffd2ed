package io.pagelab.replay.trace;

import io.pagelab.replay.input.BadInputException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.apache.commons.compress.compressors.CompressorInputStream;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.ProxyInputStream;
import org.apache.commons.io.input.ReaderInputStream;
import org.jspecify.annotations.Nullable;

/** The content of a trace file, however it was compressed and encoded. It never seeks, so pipes work. */
final class TraceInput implements AutoCloseable {
    private static final int BUFFER_BYTES = 1 << 16;
    private static final long DAMAGE_SEARCH_BYTES = 64 << 20;

    /** A browser or a web server may have compressed the file a second time. */
    private static final int MOST_LAYERS = 2;

    private final String name;
    private final long fileSize;
    private final boolean allowTruncated;
    private InputStream content;
    private long fileBytesRead;
    private byte[] head = {};
    private @Nullable Compression compression;
    private boolean cutShort;

    /** Takes over the stream. The size is 0 where it is unknown. */
    TraceInput(String name, InputStream file, long fileSize, boolean allowTruncated) {
        this.name = name;
        this.fileSize = fileSize;
        this.allowTruncated = allowTruncated;
        content = new ProxyInputStream(file) {
            @Override
            protected void afterRead(int read) {
                fileBytesRead += Math.max(read, 0);
            }
        };
    }

    /** Looks at the start of the file. Call it first. */
    void decompress() {
        try {
            readHead();
            for (int layer = 0; layer < MOST_LAYERS; layer++) {
                Compression found = Compression.of(head);
                if (found != null) {
                    compression = found;
                    content = endingAtTruncation(found.decompress(content));
                    readHead();
                }
            }
        } catch (IOException e) {
            throw unreadable(e);
        }
        if (Compression.of(head) != null) {
            throw error("is compressed more than " + MOST_LAYERS + " times over; unpack it first");
        }
        String packaging = Signatures.packaging(head);
        if (packaging != null) {
            throw error("is " + packaging + "; only plain, gzip, xz and zstd traces can be read, so unpack it first");
        }
    }

    private InputStream endingAtTruncation(InputStream unpacked) {
        return new ProxyInputStream(unpacked) {
            private boolean ended;

            @Override
            public int read(byte[] into, int from, int length) throws IOException {
                if (ended) {
                    return -1; // A decompressor that has failed is in no state to be asked again.
                }
                long before = counted();
                int read = super.read(into, from, length);
                return ended && counted() > before ? (int) (counted() - before) : read;
            }

            // The gzip stream throws even from a call that has delivered bytes, and only its count tells of them.
            private long counted() {
                return unpacked instanceof CompressorInputStream gzip ? gzip.getBytesRead() : 0;
            }

            @Override
            protected void handleIOException(IOException e) throws IOException {
                if (!allowTruncated || !Compression.isTruncation(e)) {
                    throw e;
                }
                ended = true;
                cutShort = true;
            }
        };
    }

    private void readHead() throws IOException {
        content = new BufferedInputStream(content, BUFFER_BYTES);
        content.mark(Signatures.HEAD_BYTES);
        head = content.readNBytes(Signatures.HEAD_BYTES);
        content.reset();
    }

    /** The first bytes of the content. Reading starts before them. */
    byte[] head() {
        return head;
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

    /** Reads at least one byte and returns their number, or -1 at the end. */
    int read(byte[] into, int from, int length) {
        try {
            return content.read(into, from, length);
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    /** Whether the compressed data broke off and that was allowed, so that the last line may be a stump. */
    boolean isCutShort() {
        return cutShort;
    }

    double shareRead() {
        return fileSize == 0 ? 0 : Math.min(1, (double) fileBytesRead / fileSize);
    }

    BadInputException error(String cause) {
        return new BadInputException(name + ": " + cause);
    }

    BadInputException emptyError() {
        return error("the trace is empty: it holds no accesses");
    }

    /** Fails, unless the user has asked for what there is of a truncated trace. */
    void truncated(String cause) {
        if (!allowTruncated) {
            throw truncationError(cause);
        }
    }

    private BadInputException truncationError(String cause) {
        return error(cause + "; --allow-truncated uses the records that are whole");
    }

    /** Damaged compressed data yields garbage long before its checksum fails. This reads on to name the true cause. */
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
        if (compression != null && Compression.isTruncation(e)) {
            String cause = "the " + compression + " data is truncated: it ends after " + fileBytesRead + " bytes";
            return allowTruncated ? error(cause) : truncationError(cause);
        }
        String cause = compression == null ? "cannot be read: " + e.getMessage() : compression.describe(e);
        return new BadInputException(name + ": " + cause, e);
    }

    @Override
    public void close() {
        // Nothing was written, so a failure to close loses nothing.
        IOUtils.closeQuietly(content);
    }
}
