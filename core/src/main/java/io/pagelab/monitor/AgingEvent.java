package io.pagelab.monitor;

import jdk.jfr.Description;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.StackTrace;
import jdk.jfr.Threshold;

@Name("io.pagelab.Aging")
@Label("Aging")
@Description("The mglru policy looked for pages in use, to start a generation")
@Threshold("1 ms")
@StackTrace(false)
final class AgingEvent extends PoolEvent implements Span.Aging {
    @Label("Generation")
    @Description("The youngest afterwards")
    long generation;

    @Label("Tables Walked")
    long tablesWalked;

    @Label("Tables Skipped")
    @Description("Page tables that the Bloom filter spared the walk")
    long tablesSkipped;

    @Override
    public void finish(long generation, long tablesWalked, long tablesSkipped) {
        this.generation = generation;
        this.tablesWalked = tablesWalked;
        this.tablesSkipped = tablesSkipped;
        commitIfPossible();
    }
}
