package io.pagelab.error;

import org.jspecify.annotations.Nullable;

/**
 * An operation could not be done now. The pool is still consistent, and the operation may be tried again. Only this
 * package has subclasses, and it may gain more.
 */
public abstract class PoolException extends RuntimeException {
    private static final long serialVersionUID = 1;

    PoolException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
