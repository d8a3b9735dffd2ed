package io.pagelab.hunt.step.turn;

import java.util.List;

/**
 * One access to shared memory, just before it happens.
 *
 * @param number counts the steps of all threads from 1, from the start of the race
 * @param round how often the thread has come here by the same calls, this time included
 * @param actsOnRead whether it is a volatile write straight after a read, where a CAS may be missing
 * @param stack of the woven code, innermost first; empty unless the log keeps stacks
 */
public record Step(
        long number, String thread, String name, int round, boolean actsOnRead, List<StackTraceElement> stack) {

    public enum Kind {
        READ,
        /** With the strength of a CAS. A weaker write is that of a thread which owns the word. */
        VOLATILE_WRITE,
        OTHER
    }
}
