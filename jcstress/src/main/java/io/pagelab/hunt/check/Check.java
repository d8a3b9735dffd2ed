package io.pagelab.hunt.check;

/** One named search for bugs. Making one is cheap: all work happens in {@link #run}. */
public interface Check {
    /** The label of its method, a slash, and lower-case words joined by hyphens: {@code model/free-list}. */
    String name();

    /**
     * Searches until it has a finding, has nothing left to try, or has used up {@link Effort#limit()}. It finishes at
     * least one trial, however short the limit is. One thread calls it, in a JVM that runs no other check meanwhile.
     *
     * @throws BadOption if an option is not one of this check's, or its value is wrong
     * @throws CannotRunHere if this machine lacks what it needs
     * @throws Exception if the check itself could not work, which says nothing about the code under test
     */
    Outcome run(Effort effort) throws Exception;
}
