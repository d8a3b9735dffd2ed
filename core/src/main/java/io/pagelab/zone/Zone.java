package io.pagelab.zone;

import io.pagelab.design.ReclaimPlan;
import io.pagelab.frame.Bank;
import io.pagelab.frame.Sections;
import io.pagelab.spi.ReclaimHost;
import io.pagelab.spi.Reclaimer;
import io.pagelab.worker.Worker;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/** A bank, and the reclaimer that was made for its present size. Any thread may call any method but {@link #step}. */
final class Zone {
    private final Layout.Part part;
    private final Bank bank;
    private final ReclaimHost host;

    /** Null while the zone has no frames. */
    private volatile @Nullable ReclaimPlan plan;

    /** Set before the node's driver is woken, and cleared before the free count is read, as that driver's own flag is. */
    private final AtomicBoolean woken = new AtomicBoolean();

    private long steppedAt;
    private long delay;

    Zone(Layout.Part part, Bank bank, ReclaimHost host) {
        this.part = part;
        this.bank = bank;
        this.host = host;
    }

    Layout.Part part() {
        return part;
    }

    Bank bank() {
        return bank;
    }

    @Nullable
    ReclaimPlan plan() {
        return plan;
    }

    void follow(@Nullable ReclaimPlan next) {
        plan = next;
    }

    int reserve() {
        ReclaimPlan current = plan;
        return current == null ? 0 : current.reserve();
    }

    boolean shouldWake(int freeFrames) {
        ReclaimPlan current = plan;
        return current != null && current.reclaimer().shouldWake(freeFrames);
    }

    /** Whether a page of {@code length} frames fits the size that the zone has, or is shrinking to. */
    boolean canHold(int length) {
        ReclaimPlan current = plan;
        return current != null && current.room() >= length;
    }

    /** What a fault for {@code length} frames finds on the free list before it takes the last of them. */
    int freeFor(int length) {
        return Math.max(0, bank.freeList().size() - length + 1);
    }

    /** Whether the worker can have the frames without waking the reclaimer. */
    boolean isAboveLow(Worker worker, int length) {
        if (length == 1 && worker.batch(bank).size() > 0) {
            return true;
        }
        int free = freeFor(length);
        return free > reserve() && !shouldWake(free);
    }

    void markWoken() {
        if (!woken.get()) {
            woken.set(true);
        }
    }

    /** For the node's daemon: steps the reclaimer if it is woken or due, and answers as {@link Reclaimer#step} does. */
    long step(long now) {
        long remaining = delay == 0 || delay == Reclaimer.UNTIL_WOKEN ? delay : delay - (now - steppedAt);
        if (remaining > 0 && !woken.get()) {
            return remaining;
        }
        woken.set(false);
        ReclaimPlan current = plan;
        delay = current == null ? Reclaimer.UNTIL_WOKEN : current.reclaimer().step(host, now);
        steppedAt = now;
        return delay;
    }

    void report(ObjLongConsumer<String> counters, int freeFrames) {
        String prefix = part.name() + ".";
        Sections sections = bank.sections();
        counters.accept(prefix + "spanned", sections.spanned());
        counters.accept(prefix + "present", sections.present());
        counters.accept(prefix + "managed", sections.managed());
        counters.accept(prefix + "free", freeFrames);
        ReclaimPlan current = plan;
        if (current != null) {
            new TreeMap<>(current.watermarks()).forEach((key, level) -> counters.accept(prefix + key, level));
        }
    }
}
