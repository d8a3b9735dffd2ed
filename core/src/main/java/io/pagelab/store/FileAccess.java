package io.pagelab.store;

/** How a {@link FileStore} reaches its file. A file that is not a regular one is always reached by {@link #CHANNEL}. */
public enum FileAccess {
    /** System calls, through the JDK. It works everywhere. */
    CHANNEL,
    /** System calls, made directly where {@link Posix} can, and otherwise as {@link #CHANNEL}. */
    DIRECT,
    /** Copies to and from a mapping of the file. */
    MAPPING
}
