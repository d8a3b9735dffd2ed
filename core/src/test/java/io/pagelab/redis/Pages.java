package io.pagelab.redis;

import io.pagelab.spi.Store;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.util.SplittableRandom;

/** Pages for the tests that use a store without a pool. */
final class Pages {
    static final int SIZE = 256;

    private Pages() {}

    static ByteBuffer page(long seed) {
        byte[] bytes = new byte[SIZE];
        new SplittableRandom(seed).nextBytes(bytes);
        return ByteBuffer.wrap(bytes);
    }

    static ByteBuffer read(Store store, long slot) throws IOException {
        ByteBuffer into = ByteBuffer.allocate(SIZE);
        store.read(slot, into);
        return into.clear();
    }

    /** All that a log would show of it. */
    static String printed(Throwable failure) {
        var text = new StringWriter();
        failure.printStackTrace(new PrintWriter(text));
        return text.toString();
    }
}
