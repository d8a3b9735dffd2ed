package io.pagelab.monitor;

import jdk.jfr.Description;
import jdk.jfr.Label;
import jdk.jfr.Name;
import org.jspecify.annotations.Nullable;

@Name("io.pagelab.OutOfMemory")
@Label("Out of Memory")
@Description("A fault found no frame in the pool or within its quota, or the reclaimer had the handler called")
final class OutOfMemoryEvent extends PoolEvent {
    @Label("Region")
    @Description("Of the fault, if there was one")
    @Nullable
    String region;

    @Label("Reason")
    @Nullable
    String reason;
}
