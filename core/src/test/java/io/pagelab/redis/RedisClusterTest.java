package io.pagelab.redis;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.stamp;
import static io.pagelab.testing.Pools.wrongPages;
import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.Region;
import io.pagelab.testing.Eventually;
import io.pagelab.testing.Pools;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Three primaries and a replica of the first. A cluster takes seconds to form, so one test follows it through its life. */
@Tag("slow")
class RedisClusterTest {
    private static final int PAGES = 600;

    @RegisterExtension
    @Order(1)
    final RedisServers servers = new RedisServers();

    @RegisterExtension
    @Order(2)
    final Pools pools = new Pools();

    private final List<RedisServer> nodes = new ArrayList<>();
    private PagePool pool;
    private Region region;
    private Handle handle;

    @Test
    void pagesSpreadFollowAMigrationOutliveAFailOverAndLeaveWithThePool() {
        formCluster();
        RedisServer first = nodes.get(0);
        RedisServer replica = nodes.get(3);
        pool = pools.open(first.pool(32).set("lpet.low", "8").steppedBy(() -> 0));
        region = pool.mapAnonymous(PAGES * PAGE);
        handle = pool.newHandle();

        stamp(handle, region, 0, PAGES);
        assertThat(nodes.subList(0, 3)).allMatch(node -> node.keys().size() > PAGES / 6);
        assertThat(redirects()).as("it learnt the map at opening").isZero();

        migrateASlot(nodes.get(1), nodes.get(2), false);
        assertEveryPageIsRightAfterARedirect();
        migrateASlot(nodes.get(2), nodes.get(1), true);
        assertEveryPageIsRightAfterARedirect();

        Eventually.holds(() -> first.info("master_repl_offset").equals(replica.info("slave_repl_offset")));
        first.kill();
        replica.call("CLUSTER", "FAILOVER", "TAKEOVER");
        List<RedisServer> survivors = nodes.subList(1, 4);
        Eventually.holds(() -> survivors.stream()
                .allMatch(node -> !node.call("CLUSTER", "SLOTS").toString().contains(" " + first.port + ",")));
        Eventually.holds(() -> wrongPages(handle, region, 0, PAGES).isEmpty());

        pool.close();
        assertThat(survivors).allMatch(node -> node.keys().isEmpty());
    }

    private void formCluster() {
        int[] firstSlots = {0, 5461, 10_922, 16_384};
        for (int i = 0; i < 4; i++) {
            int busPort = RedisServers.freePort();
            RedisServer node = servers.start(
                    "--cluster-enabled", "yes",
                    "--cluster-port", Integer.toString(busPort),
                    "--repl-diskless-sync-delay", "0");
            if (i < 3) {
                node.call("CLUSTER", "SET-CONFIG-EPOCH", i + 1);
                node.call("CLUSTER", "ADDSLOTSRANGE", firstSlots[i], firstSlots[i + 1] - 1);
            }
            nodes.forEach(other -> other.call("CLUSTER", "MEET", RedisServer.HOST, node.port, busPort));
            nodes.add(node);
        }
        Eventually.holds(() -> "OK".equals(nodes.get(3).call("CLUSTER", "REPLICATE", id(nodes.get(0)))));
        Eventually.holds(() -> nodes.get(3).info("master_link_status").equals("up"));
        for (RedisServer node : nodes) {
            Eventually.holds(() -> node.call("CLUSTER", "INFO").toString().contains("cluster_state:ok"));
        }
    }

    /** Until it is finished, the old node answers ASK; afterwards, MOVED. */
    private void migrateASlot(RedisServer from, RedisServer to, boolean finish) {
        Eventually.holds(() -> nodes.subList(0, 3).stream()
                        .mapToInt(node -> node.keys().size())
                        .sum()
                == pool.statistics().swappedPages());
        Object slot = from.keys().stream()
                .map(key -> from.call("CLUSTER", "KEYSLOT", key))
                .filter(candidate -> !from.call("CLUSTER", "NODES").toString().contains("[" + candidate + "-"))
                .findFirst()
                .orElseThrow();
        to.call("CLUSTER", "SETSLOT", slot, "IMPORTING", id(from));
        from.call("CLUSTER", "SETSLOT", slot, "MIGRATING", id(to));
        for (Object key : (List<?>) from.call("CLUSTER", "GETKEYSINSLOT", slot, PAGES)) {
            from.call("MIGRATE", RedisServer.HOST, to.port, key, 0, 30_000);
        }
        if (finish) {
            List.of(to, from).forEach(node -> node.call("CLUSTER", "SETSLOT", slot, "NODE", id(to)));
        }
    }

    private void assertEveryPageIsRightAfterARedirect() {
        long before = redirects();
        assertThat(wrongPages(handle, region, 0, PAGES)).isEmpty();
        assertThat(redirects()).isGreaterThan(before);
    }

    private long redirects() {
        return pool.statistics().reclaimerCounters().get("redis.redirects");
    }

    private static Object id(RedisServer node) {
        return node.call("CLUSTER", "MYID");
    }
}
