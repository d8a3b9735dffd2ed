package io.pagelab.bench.muninn;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.concurrent.atomic.LongAdder;
import org.neo4j.io.fs.DefaultFileSystemAbstraction;
import org.neo4j.io.fs.StoreFileChannel;

/**
 * Counts Muninn's faults where each becomes one read of the file. Its own tracer would count them too, but at a cost to
 * every hit.
 */
final class ReadCountingFileSystem extends DefaultFileSystemAbstraction {
    private final LongAdder reads = new LongAdder();

    long reads() {
        return reads.sum();
    }

    @Override
    protected StoreFileChannel getStoreFileChannel(FileChannel channel) {
        return new StoreFileChannel(channel) {
            @Override
            public int read(ByteBuffer page, long position) throws IOException {
                reads.increment();
                return super.read(page, position);
            }
        };
    }
}
