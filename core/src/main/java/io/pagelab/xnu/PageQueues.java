package io.pagelab.xnu;

import io.pagelab.evict.PolicyView;
import io.pagelab.frame.Frames;
import io.pagelab.memory.IntColumn;
import io.pagelab.memory.Patience;
import io.pagelab.policy.OwnedLists;
import io.pagelab.space.Mapping;
import io.pagelab.space.Usage;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One bank's queues and their sizes. Owning them stands for XNU's page-queue lock. Any thread may submit, try to own,
 * and read sizes, which then date from the last owner; the rest is for the owner.
 *
 * <p>The owner keeps a place for each frame:
 *
 * <pre>
 *  6     REQUEUED    it was busy when its turn came on this queue
 *  5     BACKGROUND  counted as a background page
 *  4     FILE        counted as a file page
 *  3..0  the queue plus one, or 0
 * </pre>
 */
@SuppressWarnings("EnumOrdinal") // Lists and sizes are numbered.
final class PageQueues {
    private static final PageQueue[] QUEUES = PageQueue.values();
    private static final int QUEUE = 0xF;
    private static final int FILE = 1 << 4;
    private static final int BACKGROUND = 1 << 5;
    private static final int REQUEUED = 1 << 6;

    /** Enough for a thread that is spinning to take its turn. */
    private static final long TURN_NANOS = TimeUnit.MICROSECONDS.toNanos(50);

    private final PolicyView view;
    private final Labels labels;
    private final boolean takesDonated;
    private final OwnedLists lists;
    private final IntColumn places;
    private final AtomicIntegerArray sizes = new AtomicIntegerArray(QUEUES.length);
    private final AtomicInteger contenders = new AtomicInteger();
    private final Patience turn = new Patience(TURN_NANOS);
    private final PagingProbe probe;
    private int filePages;
    private int backgroundPages;
    private int arrivals;

    PageQueues(PolicyView view, Labels labels, PagingProbe probe, boolean takesDonated) {
        this.view = view;
        this.labels = labels;
        this.probe = probe;
        this.takesDonated = takesDonated;
        this.places = new IntColumn(view::allocate, view.frames());
        this.lists = new OwnedLists(view, QUEUES.length, this::file);
    }

    /** Has the next owner file the frame as a page that has just come in. */
    void submit(int frame) {
        lists.submit(frame);
    }

    void submitAll(int[] frames, int from, int to) {
        lists.submitAll(frames, from, to);
    }

    /** Fails if the owner seems to have stalled. The scan sees the caller waiting, and yields. */
    boolean tryOwn() {
        contenders.incrementAndGet();
        try {
            return lists.tryOwn();
        } finally {
            contenders.decrementAndGet();
        }
    }

    /** As {@link #tryOwn}, for the scan alone, which lets those who are waiting go first. */
    boolean tryOwnLast() {
        turn.reset();
        boolean patient = true;
        while (isWanted() && patient) {
            patient = turn.pause();
        }
        return lists.tryOwn();
    }

    boolean isWanted() {
        return contenders.get() > 0;
    }

    void disown() {
        lists.disown();
    }

    int size(PageQueue queue) {
        return sizes.getOpaque(queue.ordinal());
    }

    /** Deactivated pages of both kinds. */
    int inactivePages() {
        return size(PageQueue.INACTIVE) + size(PageQueue.ANONYMOUS) + size(PageQueue.CLEANED);
    }

    int speculativePages() {
        return size(PageQueue.SPECULATIVE) + size(PageQueue.AGED);
    }

    /** On whichever queue. */
    int filePages() {
        return filePages;
    }

    /** On whichever queue. */
    int backgroundPages() {
        return backgroundPages;
    }

    /** How many pages were filed as active since the last call. */
    int takeArrivals() {
        int count = arrivals;
        arrivals = 0;
        return count;
    }

    /** Or {@link Frames#NONE}. */
    int oldest(PageQueue queue) {
        return lists.coldest(queue.ordinal());
    }

    /** Or {@link Frames#NONE}. */
    int newest(PageQueue queue) {
        return lists.warmest(queue.ordinal());
    }

    /** For a frame that is on a queue, as are the methods that follow. */
    PageQueue queueOf(int frame) {
        return QUEUES[(places.getOpaque(frame) & QUEUE) - 1];
    }

    boolean isFile(int frame) {
        return (places.getOpaque(frame) & FILE) != 0;
    }

    void moveTo(PageQueue queue, int frame) {
        place(frame, (places.getOpaque(frame) & (FILE | BACKGROUND)) | code(queue));
        lists.addWarmest(queue.ordinal(), frame);
    }

    /** Moves the page to the queue on which it ages like any other of its kind. */
    void moveToInactive(int frame) {
        moveTo(isFile(frame) ? PageQueue.INACTIVE : PageQueue.ANONYMOUS, frame);
    }

    /** Sends the page to the back of its queue, unless it has had that chance there. */
    boolean requeueOnce(int frame) {
        int place = places.getOpaque(frame);
        if ((place & REQUEUED) != 0) {
            return false;
        }
        places.setOpaque(frame, place | REQUEUED);
        lists.addWarmest(queueOf(frame).ordinal(), frame);
        return true;
    }

    void remove(int frame) {
        probe.lose(frame);
        place(frame, 0);
        lists.remove(frame);
    }

    /** Where its region's advice puts a page that comes in. Any thread may ask. */
    PageQueue advisedQueue(@Nullable Mapping mapping) {
        return switch (mapping == null ? Usage.NORMAL : mapping.usage()) {
            case NORMAL -> PageQueue.ACTIVE;
            case SECLUDED -> PageQueue.SECLUDED;
            case DONATED -> takesDonated ? PageQueue.DONATED : PageQueue.ACTIVE;
            case BACKGROUND -> PageQueue.BACKGROUND;
        };
    }

    void report(ObjLongConsumer<String> counters) {
        for (PageQueue queue : QUEUES) {
            counters.accept(Tally.camelCase(queue) + "Pages", size(queue));
        }
    }

    private int file(int frame) {
        probe.lose(frame);
        Mapping mapping = labels.isPresent(frame) ? view.mapping(frame) : null;
        if (mapping == null) {
            place(frame, 0);
            return OwnedLists.NO_LIST;
        }
        PageQueue advised = advisedQueue(mapping);
        PageQueue queue = Objects.requireNonNullElse(labels.takeMark(frame), advised);
        int kind = (mapping.backing() != null ? FILE : 0) | (advised == PageQueue.BACKGROUND ? BACKGROUND : 0);
        place(frame, kind | code(queue));
        if (queue == PageQueue.ACTIVE && arrivals < view.frames()) {
            arrivals++;
        }
        return queue.ordinal();
    }

    private void place(int frame, int place) {
        count(places.getOpaque(frame), -1);
        places.setOpaque(frame, place);
        count(place, 1);
    }

    private void count(int place, int change) {
        if (place != 0) {
            int queue = (place & QUEUE) - 1;
            sizes.setOpaque(queue, sizes.getPlain(queue) + change);
            filePages += (place & FILE) != 0 ? change : 0;
            backgroundPages += (place & BACKGROUND) != 0 ? change : 0;
        }
    }

    private static int code(PageQueue queue) {
        return queue.ordinal() + 1;
    }
}
