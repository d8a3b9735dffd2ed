package io.pagelab.hunt.contract;

import io.pagelab.spi.Store;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.SplittableRandom;

/** A store whose pages are filled from a number, their version. Any thread may call any method. */
final class CheckedPages implements Closeable {
    private final Store store;
    private final int size;
    private final Trial trial;

    CheckedPages(StoreContract.Opener opener, int size, Trial trial) throws IOException {
        trial.begin("page size", size);
        this.store = opener.open(size, trial.folder());
        this.size = size;
        this.trial = trial;
    }

    Store store() {
        return store;
    }

    byte[] bytesOf(long version) {
        byte[] bytes = new byte[size];
        new SplittableRandom(version).nextBytes(bytes);
        return bytes;
    }

    void write(long page, long version) throws IOException {
        trial.step("write", page);
        store.write(page, buffer(version).put(0, bytesOf(version)));
    }

    void require(long page, long version) throws IOException {
        trial.step("read", page);
        ByteBuffer into = buffer(page);
        store.read(page, into);
        int wrong = into.clear().mismatch(ByteBuffer.wrap(bytesOf(version)));
        trial.require(wrong < 0, "page " + page + " differs from its last write, from byte " + wrong + " on");
    }

    /** Frames are native, but a store is given buffers on the heap too. */
    private ByteBuffer buffer(long number) {
        return number % 3 == 0 ? ByteBuffer.allocate(size) : ByteBuffer.allocateDirect(size);
    }

    @Override
    public void close() throws IOException {
        store.close();
    }
}
