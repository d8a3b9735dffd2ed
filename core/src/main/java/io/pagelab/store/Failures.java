package io.pagelab.store;

import io.pagelab.error.StoreException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** Words a store's failure for the person who has to mend it. */
public final class Failures {
    private Failures() {}

    /** {@code action} completes "cannot …". */
    public static StoreException cannot(String action, Exception cause) {
        return new StoreException("cannot " + action + ": " + reason(cause), cause);
    }

    /** A refusal for having reached a limit that the user set. A fault that it stops is out of memory. */
    public static StoreException full(String message) {
        return new StoreException(message, new LimitReached());
    }

    public static boolean isFull(StoreException failure) {
        return failure.getCause() instanceof LimitReached;
    }

    /** The JDK's file exceptions give the path as their message, and the reason only as their type. */
    private static String reason(Exception cause) {
        return switch (cause) {
            case NoSuchFileException _ -> "no such file or folder";
            case FileAlreadyExistsException _ -> "the file already exists";
            case AccessDeniedException _ -> "permission denied";
            case FileSystemException failure when failure.getReason() != null -> failure.getReason();
            default -> cause.getMessage() != null ? cause.getMessage() : cause.toString();
        };
    }

    private static final class LimitReached extends Exception {
        private static final long serialVersionUID = 1;

        LimitReached() {
            super("a limit was reached", null, false, false);
        }
    }
}
