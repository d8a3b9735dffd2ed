package io.pagelab.replay.work;

import java.util.function.ObjDoubleConsumer;

/** Joins the progress of parallel parts into one share that only rises. Any thread may call it. */
final class Tally {
    private final ObjDoubleConsumer<String> listener;
    private final double allWeights;
    private double done;

    Tally(ObjDoubleConsumer<String> listener, double allWeights) {
        this.listener = listener;
        this.allWeights = allWeights;
    }

    /** Where one part reports its own share, from one thread at a time. */
    ObjDoubleConsumer<String> part(double weight) {
        return new ObjDoubleConsumer<>() {
            private double reached;

            @Override
            public void accept(String activity, double share) {
                double gain = Math.max(0, share - reached);
                reached += gain;
                add(activity, weight * gain);
            }
        };
    }

    private synchronized void add(String activity, double weight) {
        done += weight;
        listener.accept(activity, Math.min(1, done / allWeights));
    }
}
