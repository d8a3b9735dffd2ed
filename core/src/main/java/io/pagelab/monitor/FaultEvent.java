package io.pagelab.monitor;

import jdk.jfr.Description;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.Threshold;
import org.jspecify.annotations.Nullable;

@Name("io.pagelab.Fault")
@Label("Page Fault")
@Description("An access loaded its page, with any wait for a frame and any read-ahead")
@Threshold("10 ms")
final class FaultEvent extends PoolEvent implements Span.Fault {
    @Label("Region")
    @Nullable
    String region;

    @Label("Page")
    @Description("Counted from the start of the region")
    long page;

    @Label("Refault")
    @Description("Whether the page had been evicted")
    boolean refault;

    @Override
    public void finish(Object region, long page, boolean refault) {
        end();
        if (shouldCommit()) {
            this.region = describe(region);
            this.page = page;
            this.refault = refault;
            commitIfPossible();
        }
    }
}
