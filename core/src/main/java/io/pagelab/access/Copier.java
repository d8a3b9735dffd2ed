package io.pagelab.access;

import io.pagelab.evict.EvictionParts;
import io.pagelab.evict.FaultRules;
import io.pagelab.evict.FrameAllocator;
import io.pagelab.frame.FrameWords;
import io.pagelab.frame.Frames;
import io.pagelab.quota.Account;
import io.pagelab.quota.CopiesUnderWay;
import io.pagelab.space.Mapping;
import io.pagelab.spi.Policy;
import io.pagelab.store.Swap;
import io.pagelab.table.Entry;
import io.pagelab.worker.Counter;
import io.pagelab.worker.Worker;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/** Gives a page a frame of its own, with another frame's bytes. Any thread may call any method, with its own worker. */
public final class Copier {
    private final EvictionParts parts;
    private final Frames frames;
    private final FrameWords words;
    private final FaultRules rules;
    private final FrameAllocator allocator;

    /** The frames of the folios that are between {@link #tryBeginFromFile} and {@link #endFromFile}. */
    private final CopiesUnderWay setAside = new CopiesUnderWay();

    public Copier(EvictionParts parts, FaultRules rules, FrameAllocator allocator) {
        this.parts = parts;
        this.frames = parts.frames();
        this.words = frames.words();
        this.rules = rules;
        this.allocator = allocator;
    }

    /** For a frame from {@link FrameAllocator#allocate} that was not needed. {@link Frames#NONE} is ignored. */
    public void giveBack(int frame, Worker worker) {
        if (frame != Frames.NONE) {
            allocator.giveBack(frame, worker);
        }
    }

    /**
     * Fills {@code to} from a frame that the caller holds, and returns the entry to publish. The copy is locked, and
     * dirty, since no store has it. If this throws, {@code to} is free and still the caller's.
     */
    public long copy(int from, int to, Mapping mapping, long page, long entryId, Worker worker) {
        long held = words.claim(to);
        boolean copied = false;
        try {
            MemorySegment.copy(
                    frames.bytesOf(from).bytes(),
                    frames.bytesOf(from).offset(from),
                    frames.bytesOf(to).bytes(),
                    frames.bytesOf(to).offset(to),
                    mapping.pageSize());
            frames.owners().bind(to, mapping.id(), page, entryId, Swap.NO_SLOT);
            held = words.markDirty(to, held);
            parts.minTtl().loaded(to);
            rules.loaded(to, worker, false);
            boolean accessed = parts.policies().admit(to, Policy.NO_SHADOW);
            worker.counters().add(Counter.COPIES_ON_WRITE, mapping.framesPerPage());
            copied = true;
            return Entry.resident(to, FrameWords.version(held), accessed, frames.isFar(to));
        } finally {
            if (!copied) {
                words.free(to, held);
            }
        }
    }

    /**
     * Whether the copy of a file's page may start. All folios but the first must leave half of the pool, and the space's
     * {@code account}, if it has one, must agree too.
     */
    boolean tryBeginFromFile(int length, @Nullable Account account) {
        if (!trySetAside(length)) {
            return false;
        }
        boolean begun = account == null || account.tryBeginCopy(length);
        if (!begun) {
            endFromFile(length, null);
        }
        return begun;
    }

    void endFromFile(int length, @Nullable Account account) {
        if (account != null) {
            account.endCopy(length);
        }
        if (length > 1) {
            setAside.end(length);
        }
    }

    private boolean trySetAside(int length) {
        return length == 1 || setAside.tryBegin(length, frames.home().managed() / 2 - length);
    }
}
