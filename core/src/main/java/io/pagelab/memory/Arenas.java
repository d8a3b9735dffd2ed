package io.pagelab.memory;

import java.lang.foreign.Arena;

/** Closing a shared arena that other threads may be using. Any thread may call this. */
public final class Arenas {
    private Arenas() {}

    /** Waits for system calls that are using the memory: the JDK refuses to free it under them. */
    public static void closeWhenIdle(Arena arena) {
        Patience patience = Patience.unlimited();
        while (arena.scope().isAlive()) {
            try {
                arena.close();
            } catch (IllegalStateException stillInUse) {
                patience.pause();
            }
        }
    }
}
