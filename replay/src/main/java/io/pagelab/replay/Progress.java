package io.pagelab.replay;

import java.util.function.ObjDoubleConsumer;

/** Joins the parses and the parallel runs into one share that only rises. Any thread may call it. */
final class Progress {
    private final ObjDoubleConsumer<String> listener;
    private final double parsingPart;
    private double shareOfRuns;

    /** Takes a parse to be as slow as a run. */
    Progress(ObjDoubleConsumer<String> listener, int traces, int runs, int threads) {
        this.listener = listener;
        parsingPart = (double) traces / (traces + Math.ceilDiv(runs, threads));
    }

    /** {@code share} is of all parsing. */
    synchronized void parsed(String trace, double share) {
        listener.accept("reading " + trace, parsingPart * share);
    }

    /** Adds a share of all replaying. */
    synchronized void replayed(String run, double share) {
        shareOfRuns += share;
        listener.accept(run, Math.min(1, parsingPart + (1 - parsingPart) * shareOfRuns));
    }

    synchronized void finished() {
        listener.accept("replayed", 1);
    }
}
