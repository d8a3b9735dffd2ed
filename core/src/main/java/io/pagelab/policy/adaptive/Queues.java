package io.pagelab.policy.adaptive;

import io.pagelab.memory.IntColumn;
import io.pagelab.policy.OwnedLists;
import io.pagelab.spi.PolicyHost;
import java.util.function.IntUnaryOperator;

/**
 * The three queues, their sizes and each frame's {@link Mark}. Any thread may submit, try to own, and read a mark or a
 * size as a hint. The rest is for the owner.
 */
final class Queues {
    private final OwnedLists lists;
    private final IntColumn marks;
    private final int[] sizes = new int[Mark.QUEUES];

    /** {@code markOf} tells the owner the mark, and so the queue, of a submitted frame. */
    Queues(PolicyHost host, IntUnaryOperator markOf) {
        marks = new IntColumn(host::allocate, host.frames());
        sizes[Mark.NO_QUEUE] = host.frames();
        lists = new OwnedLists(host, Mark.QUEUES, frame -> setMark(frame, markOf.applyAsInt(frame)));
    }

    void submit(int frame) {
        lists.submit(frame);
    }

    boolean tryOwn() {
        return lists.tryOwn();
    }

    void disown() {
        lists.disown();
    }

    int mark(int frame) {
        return marks.getOpaque(frame);
    }

    int size(int queue) {
        return sizes[queue];
    }

    /** For a queue that is not empty. */
    int first(int queue) {
        return lists.coldest(queue);
    }

    /** Moves the frame to the back of the queue that {@code mark} names. */
    void putLast(int frame, int mark) {
        lists.addWarmest(setMark(frame, mark), frame);
    }

    /** Moves the frame to the front of the queue that {@code mark} names. */
    void putFirst(int frame, int mark) {
        lists.addColdest(setMark(frame, mark), frame);
    }

    /** The frame keeps its shadow, for the eviction to read. */
    void remove(int frame) {
        setMark(frame, Mark.of(Mark.NO_QUEUE, Mark.shadow(mark(frame))));
        lists.remove(frame);
    }

    /** Returns the frame's new queue. */
    private int setMark(int frame, int mark) {
        sizes[Mark.queue(mark(frame))]--;
        sizes[Mark.queue(mark)]++;
        marks.setOpaque(frame, mark);
        return Mark.queue(mark);
    }
}
