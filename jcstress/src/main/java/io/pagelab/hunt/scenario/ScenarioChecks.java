package io.pagelab.hunt.scenario;

import io.pagelab.PagePool;
import io.pagelab.hunt.check.Check;
import java.util.List;
import java.util.stream.Stream;

/** Each scenario, and the pools that it is played on. */
public final class ScenarioChecks {
    private ScenarioChecks() {}

    public static List<Check> all() {
        // For scenarios with a short latch limit, which a background thread that stalls would trip.
        List<Design> quiet = PagePool.policies().stream()
                .map(policy -> new Design(policy, "demand", "lazy"))
                .toList();
        Stream<Design> reclaimers = PagePool.reclaimers().stream()
                .map(reclaimer -> new Design(reclaimer.equals("xnu") ? "xnu" : "clock", reclaimer, "lazy"));
        Stream<Design> shootdowns = Stream.of("eager", "batched").map(mode -> new Design("clock", "demand", mode));
        List<Design> every = Stream.concat(quiet.stream(), Stream.concat(reclaimers, shootdowns))
                .distinct()
                .toList();
        return List.of(
                new Scenario("half-load", "a page is visible only once it is whole", quiet, Loads::readDuringLoad),
                new Scenario("slow-load", "a page never goes back in time", quiet, Loads::writeDuringLoad),
                new Scenario("failed-load", "a failed load leaves nothing behind", every, Loads::fail),
                new Scenario("failed-write", "a store that recovers is used again", every, Saves::failWrites),
                new Scenario("failed-sync", "flush succeeds only for durable bytes", every, Saves::failSync),
                new Scenario("write-during-flush", "a changed page stays dirty", every, Saves::writeDuringFlush),
                new Scenario("interrupt", "an interrupt harms no other thread", quiet.subList(0, 1), Saves::interrupt),
                new Scenario("all-pinned", "every search for a victim is bounded", every, Shortages::pinEverything),
                new Scenario("close-on-waiters", "close ends every waiter", every, Shortages::closeOnWaiters),
                new Scenario("revoked-right", "no access uses a revoked right", every, Addresses::revoke),
                new Scenario("wide-page-numbers", "two pages never alias", every, Addresses::crossFieldWidths));
    }
}
