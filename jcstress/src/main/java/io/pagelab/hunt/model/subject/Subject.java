package io.pagelab.hunt.model.subject;

/**
 * Shipped classes under a {@link Model}. Each interleaving gets a new instance, and so new, zeroed memory. Its
 * operations are the methods that have Lincheck's {@code Operation} annotation, and whatever one throws is a finding.
 *
 * <p>The subject's own books go in a class whose name ends in {@code Ledger}. No thread is switched in those, so an
 * entry is made at the same instant as the access before it.
 */
public abstract class Subject {
    public static final int THREADS = 3;

    /** The result of an operation that got nothing, or had nothing to give. */
    static final int NONE = -1;

    /** The {@code nonParallelGroup} of operations that only the first thread calls. */
    static final String ONE_THREAD = "first";

    /** The last call of every scenario. */
    public final String audit() {
        return settle();
    }

    /** Checks the quiet structure and describes what it holds. It is not traced, and may leave the structure spent. */
    abstract String settle();

    static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new AssertionError(otherwise);
        }
    }
}
