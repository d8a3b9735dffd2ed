package io.pagelab.monitor;

import jdk.jfr.DataAmount;
import jdk.jfr.Description;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.Period;
import jdk.jfr.StackTrace;
import jdk.jfr.Timespan;

@Name("io.pagelab.Statistics")
@Label("Pool Statistics")
@Description("A pool's levels, and its counts since it opened")
@Period("1 s")
@StackTrace(false)
final class StatisticsEvent extends PoolEvent {
    @Label("Accesses")
    long accesses;

    @Label("Faults")
    long faults;

    @Label("Refaults")
    long refaults;

    @Label("Evictions")
    long evictions;

    @Label("Write-Backs")
    long writeBacks;

    @Label("Failed Writes")
    long failedWrites;

    @Label("Direct Reclaims")
    long directReclaims;

    @Label("Stall Time")
    @Timespan(Timespan.NANOSECONDS)
    long stallTime;

    @Label("Resident")
    @DataAmount
    long resident;

    @Label("Free")
    @DataAmount
    long free;

    @Label("Swapped")
    @DataAmount
    long swapped;

    static void emit(String pool, Sample sample) {
        var event = new StatisticsEvent();
        event.pool = pool;
        event.accesses = sample.accesses();
        event.faults = sample.faults();
        event.refaults = sample.refaults();
        event.evictions = sample.evictions();
        event.writeBacks = sample.writeBacks();
        event.failedWrites = sample.failedWrites();
        event.directReclaims = sample.directReclaims();
        event.stallTime = sample.stallNanos();
        event.resident = sample.residentBytes();
        event.free = sample.freeBytes();
        event.swapped = sample.swappedBytes();
        event.commit();
    }
}
