package io.pagelab.access;

import io.pagelab.frame.FrameBytes;
import io.pagelab.frame.FrameWords;
import io.pagelab.space.Spaces;
import io.pagelab.table.Entries;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MutableCallSite;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * What a hit needs of its pool, in a form that the JIT can treat as a constant. Any thread may call any method.
 *
 * <p>Most of a hit's instructions are the JDK's checks on three segment accesses: class, bounds, alignment, owner and
 * liveness. For a constant segment, all but the last and one comparison are settled at compile time. The JIT trusts the
 * target of a call site and the fields of records, so one pool at a time is published through a call site, and the
 * parts here are records all the way down. Once a second pool is in use, the same code makes the checks at run time.
 */
public record HitParts(FrameBytes bytes, FrameWords words, Entries entries, Spaces spaces) {
    /** Each change throws compiled code away, and a method that is recompiled too often stays interpreted. */
    private static final int MAX_CHANGES = 8;

    private static final AtomicInteger CHANGES = new AtomicInteger();
    private static final MutableCallSite SITE = new MutableCallSite(MethodHandles.zero(HitParts.class));
    private static final MethodHandle CONSTANT = SITE.dynamicInvoker();

    /** Makes these parts the constant ones, unless those of a pool that is still open are. A race only picks which. */
    public void offerAsConstant() {
        HitParts current = constant();
        if ((current == null || current.spaces.isClosed())
                && CHANGES.getAndUpdate(changes -> Math.min(changes + 1, MAX_CHANGES)) < MAX_CHANGES) {
            SITE.setTarget(MethodHandles.constant(HitParts.class, this));
        }
    }

    /** Always returns its argument. While only the published one has come this way, the JIT knows which that is. */
    @SuppressWarnings("ReferenceEquality")
    static HitParts asConstantIfPossible(HitParts parts) {
        HitParts constant = constant();
        return constant == parts ? constant : parts;
    }

    /** May be out of date, which only costs speed. */
    private static @Nullable HitParts constant() {
        try {
            return (HitParts) CONSTANT.invokeExact();
        } catch (Throwable impossible) {
            throw new AssertionError(impossible);
        }
    }
}
