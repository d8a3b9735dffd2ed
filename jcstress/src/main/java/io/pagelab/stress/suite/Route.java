package io.pagelab.stress.suite;

import static io.pagelab.stress.suite.TinyPool.PAGE_SIZE;
import static io.pagelab.stress.suite.TinyPool.load;
import static io.pagelab.stress.suite.TinyPool.store;

import io.pagelab.access.Accessor;
import io.pagelab.space.Mapping;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.concurrent.ThreadLocalRandom;

/** The two ways to a page's first word. Each has validation of its own, so a test takes one of them at random. */
enum Route {
    /** Takes the straight line of {@code HitPath} where it can. */
    TYPED,
    /** Always goes through {@code Reader} or {@code Latches}. */
    BULK;

    private static final VarHandle WORD = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    static Route any() {
        return ThreadLocalRandom.current().nextBoolean() ? TYPED : BULK;
    }

    long read(Accessor accessor, Mapping region, int page) {
        if (this == TYPED) {
            return load(accessor, region, page);
        }
        byte[] word = new byte[Long.BYTES];
        accessor.read(region, (long) page * PAGE_SIZE, word, 0, word.length);
        return (long) WORD.get(word, 0);
    }

    void write(Accessor accessor, Mapping region, int page, long value) {
        if (this == TYPED) {
            store(accessor, region, page, value);
            return;
        }
        byte[] word = new byte[Long.BYTES];
        WORD.set(word, 0, value);
        accessor.write(region, (long) page * PAGE_SIZE, word, 0, word.length);
    }
}
