package io.pagelab.compress;

import io.pagelab.spi.Codec;
import java.io.IOException;
import java.nio.ByteBuffer;
import net.jpountz.lz4.LZ4Compressor;
import net.jpountz.lz4.LZ4Exception;
import net.jpountz.lz4.LZ4Factory;
import net.jpountz.lz4.LZ4SafeDecompressor;

/**
 * LZ4 blocks, by lz4-java's pure Java code. Its native and {@code Unsafe} code would make the JVM warn, and crash it if
 * the pool closed under them. Any thread may call any method.
 */
final class Lz4Codec implements Codec {
    private final LZ4Compressor compressor = LZ4Factory.safeInstance().fastCompressor();
    private final LZ4SafeDecompressor decompressor = LZ4Factory.safeInstance().safeDecompressor();

    @Override
    public int compress(ByteBuffer page, ByteBuffer into) {
        try {
            return compressor.compress(
                    page, page.position(), page.remaining(), into, into.position(), into.remaining());
        } catch (LZ4Exception noRoom) {
            return TOO_LARGE;
        }
    }

    @Override
    public void decompress(ByteBuffer compressed, ByteBuffer page) throws IOException {
        int length = decompressor.decompress(
                compressed, compressed.position(), compressed.remaining(), page, page.position(), page.remaining());
        if (length != page.remaining()) {
            throw new IOException("the block holds " + length + " bytes, not " + page.remaining());
        }
    }

    @Override
    public String toString() {
        return "LZ4";
    }
}
