package io.pagelab.bench.muninn;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.concurrent.atomic.LongAdder;
import org.neo4j.io.fs.DefaultFileSystemAbstraction;
import org.neo4j.io.fs.StoreFileChannel;

/** Counts Muninn's faults where it reads the file. Its own tracer would count them too, but at a cost to every hit. */
final class ReadCountingFileSystem extends DefaultFileSystemAbstraction {
    private final LongAdder bytes = new LongAdder();

    long bytesRead() {
        return bytes.sum();
    }

    @Override
    protected StoreFileChannel getStoreFileChannel(FileChannel channel) {
        return new StoreFileChannel(channel) {
            @Override
            public int read(ByteBuffer page, long position) throws IOException {
                return (int) counted(super.read(page, position));
            }

            @Override
            public long read(ByteBuffer[] pages) throws IOException {
                return read(pages, 0, pages.length);
            }

            @Override
            public long read(ByteBuffer[] pages, int first, int count) throws IOException {
                return counted(super.read(pages, first, count));
            }
        };
    }

    private long counted(long read) {
        bytes.add(Math.max(0, read));
        return read;
    }
}
