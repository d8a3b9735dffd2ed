package io.pagelab.evict;

import io.pagelab.frame.Bank;
import io.pagelab.worker.Worker;
import java.util.Arrays;

/** An evictor for each bank. Any thread may call any method. */
public final class Evictors {
    private final Evictor[] evictors;

    public Evictors(EvictionParts parts) {
        evictors = parts.frames().banks().stream()
                .map(bank -> new Evictor(parts, bank))
                .toArray(Evictor[]::new);
    }

    public Evictor of(Bank bank) {
        return evictors[bank.index()];
    }

    public Mover mover() {
        return evictors[0].parts().mover();
    }

    /** The worker's scan of the home bank, from which {@link Scan#in} reaches the others. */
    public Scan newScan(Worker worker) {
        var scans = new Scan[evictors.length];
        Arrays.setAll(scans, bank -> new Scan(evictors[bank], worker, scans));
        return scans[0];
    }
}
