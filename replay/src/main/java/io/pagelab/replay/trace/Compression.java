package io.pagelab.replay.trace;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdIOException;
import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.MemoryLimitException;
import org.tukaani.xz.XZInputStream;

/** The compressions that a trace may have. Each reads all the parts of a file that was joined from several. */
enum Compression {
    GZIP,
    XZ,
    ZSTD;

    /** Four times what {@code xz -9} needs. It comes out of the heap. */
    private static final int XZ_LIMIT_MIB = 256;

    /** 2 GiB, the most that {@code zstd --long} writes. It lies outside the heap. */
    private static final int ZSTD_WINDOW_BITS = 31;

    /** The compression of a file that starts so, or null. */
    static @Nullable Compression of(byte[] head) {
        // The third byte is the method. Without it, one binary trace in 65,536 would pass for gzip.
        if (Signatures.has(head, 0, "1f8b08")) {
            return GZIP;
        }
        if (Signatures.has(head, 0, "fd377a585a00")) {
            return XZ;
        }
        boolean skippableFrame = Signatures.has(head, 1, "2a4d18") && (head[0] & 0xF0) == 0x50;
        return skippableFrame || Signatures.has(head, 0, "28b52ffd") ? ZSTD : null;
    }

    InputStream decompress(InputStream packed) throws IOException {
        return switch (this) {
            // Unlike the JDK's stream, this one does not take a damaged later member for the end of the file.
            case GZIP ->
                GzipCompressorInputStream.builder()
                        .setInputStream(packed)
                        .setDecompressConcatenated(true)
                        .get();
            case XZ -> new XZInputStream(packed, XZ_LIMIT_MIB * 1024);
            case ZSTD -> zstd(packed);
        };
    }

    private static InputStream zstd(InputStream packed) throws IOException {
        try {
            return new ZstdInputStreamNoFinalizer(packed).setLongMax(ZSTD_WINDOW_BITS);
        } catch (LinkageError e) {
            throw new IOException("zstd's native library does not load; pipe the trace through zstd -dc", e);
        }
    }

    static boolean isTruncation(IOException failure) {
        // zstd-jni has no code of its own for this.
        return failure instanceof EOFException
                || (failure instanceof ZstdIOException && "Truncated source".equals(failure.getMessage()));
    }

    /** Words any other failure to decompress. */
    String describe(IOException failure) {
        if (failure instanceof MemoryLimitException) {
            return "the xz data needs more memory than the limit of " + XZ_LIMIT_MIB + " MiB; pipe it through xz -dc";
        }
        if (failure instanceof ZstdIOException zstd && zstd.getErrorCode() == Zstd.errFrameParameterWindowTooLarge()) {
            return "the zstd data needs a larger window than the limit of 2 GiB";
        }
        if (failure.getCause() instanceof LinkageError) {
            return String.valueOf(failure.getMessage());
        }
        return "the " + this + " data is corrupt: " + failure.getMessage();
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
