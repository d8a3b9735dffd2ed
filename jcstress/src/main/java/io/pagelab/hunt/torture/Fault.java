package io.pagelab.hunt.torture;

/** What a round can inject. */
enum Fault {
    FAILED_READ,
    FAILED_WRITE,
    SHORT_READ,
    SHORT_WRITE,
    SLOW_READ,
    SLOW_WRITE,
    FAILED_SYNC,
    FULL_DISK,
    INTERRUPT,
    ABANDONED_HANDLE,
    DYING_THREAD;

    String label() {
        return Tally.label(this);
    }
}
