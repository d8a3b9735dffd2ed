package io.pagelab.compress;

import io.pagelab.memory.Chunks;
import io.pagelab.memory.IndexStack;
import io.pagelab.memory.Memory;
import java.nio.ByteBuffer;

/** As many {@link Scratch}es as were ever in use at once. Lock-free; any thread may call any method. */
final class ScratchPool {
    /** Arrays suit every compression library, but larger ones could exhaust a heap that is small beside the pool. */
    private static final int LARGEST_HEAP_PAGE = 1 << 20;

    private final Chunks<Scratch> all;
    private final IndexStack idle;

    ScratchPool(Memory memory, int pageSize) {
        // More than LZ4 or Deflate can expand a page to, so that neither has to give up by throwing.
        int recordSize = pageSize + pageSize / 128 + 64;
        all = new Chunks<>(
                () -> new Scratch(this, allocate(memory, pageSize, pageSize), allocate(memory, pageSize, recordSize)));
        idle = new IndexStack(memory, new Links(all));
    }

    Scratch take() {
        int number = idle.pop(1);
        if (number == IndexStack.NONE) {
            number = all.append();
            all.get(number).number = number;
        }
        return all.get(number);
    }

    void give(Scratch scratch) {
        idle.push(scratch.number, scratch.number);
    }

    private static ByteBuffer allocate(Memory memory, int pageSize, int bytes) {
        return pageSize <= LARGEST_HEAP_PAGE
                ? ByteBuffer.allocate(bytes)
                : memory.pages(bytes).asByteBuffer();
    }

    private record Links(Chunks<Scratch> all) implements IndexStack.Links {
        @Override
        public int next(int number) {
            return all.get(number).next;
        }

        @Override
        public void setNext(int number, int next) {
            all.get(number).next = next;
        }
    }
}
