package io.pagelab.hunt.torture;

import io.pagelab.error.PoolException;
import io.pagelab.error.ProtectionException;
import io.pagelab.error.StoreException;
import io.pagelab.error.UnmappedException;
import io.pagelab.store.Failures;
import java.io.InterruptedIOException;
import java.nio.channels.ClosedChannelException;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs a call to the pool, and decides whether it was right to return or to throw. An exception needs a cause that the
 * round knows of; only in a round with short limits is time such a cause. Any thread may call any method.
 */
final class Judge {
    private final Stage stage;

    Judge(Stage stage) {
        this.stage = stage;
    }

    /** An access to pages {@code first} to {@code last}, which are one page or two neighbours. */
    Result access(View view, int first, int last, boolean writes, Runnable access) {
        boolean poolClosed = stage.life() == View.Life.CLOSED;
        boolean viewClosed = view.life() == View.Life.CLOSED;
        int firstStamp = view.rights().stamp(first);
        int lastStamp = view.rights().stamp(last);
        RuntimeException failure = null;
        try {
            access.run();
        } catch (RuntimeException thrown) {
            failure = thrown;
        }
        Rights.State ofFirst = view.rights().since(first, firstStamp);
        Rights.State ofLast = view.rights().since(last, lastStamp);
        boolean hole = ofFirst == Rights.State.HOLE || ofLast == Rights.State.HOLE;
        boolean readOnly = writes && (ofFirst == Rights.State.READ_ONLY || ofLast == Rights.State.READ_ONLY);
        boolean unsure = ofFirst == Rights.State.UNSURE || ofLast == Rights.State.UNSURE;
        Page page = view.page(first);
        if ((failure == null || failure instanceof Violation) && (poolClosed || viewClosed || hole || readOnly)) {
            String after = poolClosed ? "the pool was closed" : readOnly ? "it was made read-only" : "it was unmapped";
            throw new Violation(
                    poolClosed ? Invariant.CLOSE : Invariant.RIGHTS,
                    (writes ? "a write to " : "a read of ") + page + " through " + view + " began after " + after
                            + ", and succeeded",
                    page,
                    failure);
        }
        if (failure == null) {
            return Result.DONE;
        }
        page.history().add(failure.getClass().getSimpleName());
        boolean denied = failure instanceof UnmappedException
                ? hole || unsure
                : failure instanceof ProtectionException && writes && (readOnly || unsure);
        return denied && stage.life() == View.Life.OPEN
                ? refused(failure, Result.REFUSED)
                : excuse(failure, denied || isClosedOut(view, failure), page);
    }

    /** A call on a region, or on its space. */
    Result call(View view, Runnable call) {
        try {
            call.run();
            return Result.DONE;
        } catch (RuntimeException failure) {
            return excuse(failure, isClosedOut(view, failure), null);
        }
    }

    Result call(Runnable call) {
        try {
            call.run();
            return Result.DONE;
        } catch (RuntimeException failure) {
            return excuse(failure, false, null);
        }
    }

    /** Whether a wait ended at a short limit, so that trying again is all that it takes. */
    boolean isTimeout(RuntimeException failure) {
        return stage.plan().isImpatient()
                && failure instanceof PoolException
                && !(failure instanceof StoreException)
                && failure.getCause() == null;
    }

    private static boolean isClosedOut(View view, RuntimeException failure) {
        return failure instanceof IllegalStateException && view.life() != View.Life.OPEN;
    }

    private Result excuse(RuntimeException failure, boolean denied, @Nullable Page page) {
        if (failure instanceof Violation violation) {
            throw violation;
        }
        boolean closing = stage.life() != View.Life.OPEN;
        if (closing && (failure instanceof IllegalStateException || failure instanceof StoreException)) {
            return refused(failure, Result.UNSURE);
        }
        if (denied || isTimeout(failure) || (failure instanceof PoolException && hasInjectedCause(failure))) {
            return refused(failure, Result.REFUSED);
        }
        Invariant broken = causes(failure).anyMatch(Judge::comesOfInterrupt)
                ? Invariant.INTERRUPTS
                : closing ? Invariant.CLOSE : Invariant.CAUSES;
        throw new Violation(
                broken, (page == null ? "a call" : "an access to " + page) + " threw " + failure, page, failure);
    }

    private Result refused(RuntimeException failure, Result result) {
        stage.tally().add("rightly refused", failure.getClass().getSimpleName(), 1);
        return result;
    }

    private boolean hasInjectedCause(RuntimeException failure) {
        return causes(failure)
                .anyMatch(cause -> cause instanceof Weather.Injected
                        || (cause instanceof StoreException refusal
                                && Failures.isFull(refusal)
                                && stage.plan().has("swapLimit")));
    }

    private static boolean comesOfInterrupt(Throwable cause) {
        return cause instanceof ClosedChannelException
                || cause instanceof InterruptedIOException
                || cause instanceof InterruptedException;
    }

    private static Stream<Throwable> causes(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause);
    }
}
