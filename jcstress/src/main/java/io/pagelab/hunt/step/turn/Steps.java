package io.pagelab.hunt.step.turn;

/** What woven code calls. Only the thread whose turn it is runs such code, so plain fields do. */
public final class Steps {
    /** A hash of the calls that led to the running method. It tells the rounds of a loop from new steps. */
    @SuppressWarnings("NonFinalStaticField") // Woven code reads and writes it.
    public static long path;

    /** A class is initialized in one run only, so counting its steps would make that run unlike the others. */
    private static int initializers;

    private Steps() {}

    public static void beforeCall(long caller, long site) {
        path = caller * 31 + site;
    }

    public static void beforeStep(long caller, long site, Step.Kind kind, String name) {
        beforeCall(caller, site);
        if (initializers == 0) {
            long own = path;
            Scheduler.current().step(own, kind, name);
            path = own;
        }
    }

    /** A thread that blocked on a monitor would keep its turn, and so stop all. */
    @SuppressWarnings("DoNotCallSuggester") // Only rewritten classes call it.
    public static void beforeMonitor() {
        throw new Violation("the pool has no synchronized code, but this thread has reached some");
    }

    public static void beginInitializer() {
        initializers++;
    }

    public static void endInitializer() {
        initializers--;
    }

    static void reset() {
        path = 0;
        initializers = 0;
    }
}
