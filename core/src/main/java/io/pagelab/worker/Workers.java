package io.pagelab.worker;

import io.pagelab.frame.Bank;
import io.pagelab.frame.FrameBatch;
import io.pagelab.frame.Frames;
import io.pagelab.monitor.Monitor;
import io.pagelab.shootdown.Section;
import io.pagelab.shootdown.Shootdowns;
import java.lang.ref.PhantomReference;
import java.lang.ref.ReferenceQueue;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The workers of one pool. Any thread may call any method; those that a fault needs take no lock. */
public final class Workers {
    private final Frames frames;
    private final Function<Bank, FrameBatch.Sizes> batchSizes;
    private final Shootdowns shootdowns;
    private final Monitor monitor;
    private final AtomicLong opened = new AtomicLong();

    /**
     * Ordered by id, because the order in which batches are stolen decides which frames a replay reuses. A map, because its
     * {@code forEach} allocates no iterator, and faults call that.
     */
    private final Map<Long, Worker> live = new ConcurrentSkipListMap<>();

    private final ReferenceQueue<Object> abandoned = new ReferenceQueue<>();

    /** Makes a worker's move from {@code live} to {@code retired} one step, so that totals never dip or double. */
    private final Lock accounts = new ReentrantLock();

    private final Counters retired = new Counters();

    /** The accesses in {@code retired}, for readers that may not take the lock. */
    private final AtomicLong retiredAccesses = new AtomicLong();

    public Workers(Frames frames, Function<Bank, FrameBatch.Sizes> batchSizes, Shootdowns shootdowns, Monitor monitor) {
        this.frames = frames;
        this.batchSizes = batchSizes;
        this.shootdowns = shootdowns;
        this.monitor = monitor;
    }

    /** A worker that faults, and so keeps some of the frames that it frees. */
    public Worker open() {
        return open(batchSizes);
    }

    /** A worker that only frees frames, and passes them on as soon as it has a batch. */
    public Worker openForFreeing() {
        return open(batchSizes.andThen(sizes -> new FrameBatch.Sizes(sizes.batch(), sizes.batch())));
    }

    private Worker open(Function<Bank, FrameBatch.Sizes> sizes) {
        for (var gone = abandoned.poll(); gone != null; gone = abandoned.poll()) {
            Worker worker = ((User) gone).worker;
            // A pin's view can outlive its handle, so a page that was left pinned stays pinned.
            if (worker.pins().count() == 0) {
                retire(worker);
            } else {
                monitor.pinsAbandoned(worker.pins().count());
            }
        }
        var batches = new FrameBatch[frames.bankCount()];
        Arrays.setAll(batches, bank -> new FrameBatch(frames.bank(bank).freeList(), sizes.apply(frames.bank(bank))));
        var worker = new Worker(opened.getAndIncrement(), frames, batches, shootdowns.framesPerShootdown());
        live.put(worker.id(), worker);
        return worker;
    }

    /** For a handle's worker, once, before {@link #retireWith}. It closes when that retires. Null in lazy mode. */
    public @Nullable Section openSection(Worker worker) {
        worker.section = shootdowns.newSection();
        return worker.section;
    }

    /** Retires {@code worker} some time after {@code user} becomes unreachable, in case nobody does so before. */
    public void retireWith(Object user, Worker worker) {
        worker.user = new User(user, worker, abandoned);
    }

    /** For a worker that no thread will use again. */
    public void retire(Worker worker) {
        accounts.lock();
        try {
            worker.drainBatches();
            if (live.remove(worker.id()) != null) {
                retired.addAll(worker.counters());
                retiredAccesses.set(retired.accesses());
                if (worker.section != null) {
                    worker.section.close();
                }
            }
        } finally {
            accounts.unlock();
        }
    }

    /** Steals every batch for the global list. */
    public void drainBatches() {
        live.forEach((_, worker) -> worker.drainBatches());
    }

    /** The bank's free frames, on its list or in any batch. It looks at every worker. */
    public int freeFrames(Bank bank) {
        int free = bank.freeList().size();
        for (Worker worker : live.values()) {
            free += worker.batch(bank).size();
        }
        return Math.min(free, bank.managed());
    }

    /** Whether the calling thread, through any of its handles, has a pin that keeps this kind of hold off the frame. */
    public boolean currentThreadBlocks(int frame, boolean exclusive) {
        for (Worker worker : live.values()) {
            if (worker.pinsBelongToCurrentThread() && blocks(worker.pins(), frame, exclusive)) {
                return true;
            }
        }
        return false;
    }

    /** As {@link HeldPins#blocks}, but a pin on the frame that a page was promoted from counts too. */
    public boolean blocks(HeldPins pins, int frame, boolean exclusive) {
        int original = frames.twins().originalOf(frame);
        return pins.blocks(frame, exclusive) || (original != Frames.NONE && pins.blocks(original, exclusive));
    }

    /** The sum over all workers, past and present. */
    public Counters totals() {
        var totals = new Counters();
        accounts.lock();
        try {
            totals.addAll(retired);
            live.forEach((_, worker) -> totals.addAll(worker.counters()));
        } finally {
            accounts.unlock();
        }
        return totals;
    }

    /**
     * All hits and faults so far, from the counts that each worker keeps anyway. It takes no lock, so in a busy pool it
     * may fall short, even of an earlier answer. It never counts an access twice: a retiring worker leaves {@code live}
     * before it joins the retired, and this reads the two in the opposite order.
     */
    public long accesses() {
        long sum = retiredAccesses.get();
        for (Worker worker : live.values()) {
            sum += worker.counters().accesses();
        }
        return sum;
    }

    public Collection<Worker> live() {
        return Collections.unmodifiableCollection(live.values());
    }

    private static final class User extends PhantomReference<Object> {
        final Worker worker;

        User(Object user, Worker worker, ReferenceQueue<Object> queue) {
            super(user, queue);
            this.worker = worker;
        }
    }
}
