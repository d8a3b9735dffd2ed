package io.pagelab.monitor;

import jdk.jfr.Description;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.Threshold;

@Name("io.pagelab.DirectReclaim")
@Label("Direct Reclaim")
@Description("A fault found no free frame, and reclaimed for itself or waited for the reclaimer")
@Threshold("10 ms")
final class DirectReclaimEvent extends PoolEvent implements Span.DirectReclaim {
    @Label("Frames")
    @Description("How many the page needs; more than one for a folio")
    int frames;

    @Label("Succeeded")
    boolean succeeded;

    @Override
    public void finish(int frames, boolean succeeded) {
        this.frames = frames;
        this.succeeded = succeeded;
        commitIfPossible();
    }
}
