package io.pagelab.monitor;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static io.pagelab.testing.Pools.stamp;
import static io.pagelab.testing.Pools.wrongPages;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PagePoolMXBean;
import io.pagelab.PoolStatistics;
import io.pagelab.Region;
import io.pagelab.error.StoreException;
import io.pagelab.testing.FaultyStore;
import io.pagelab.testing.Gate;
import io.pagelab.testing.Pools;
import io.pagelab.testing.Task;
import java.lang.management.ManagementFactory;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.Set;
import javax.management.InstanceNotFoundException;
import javax.management.JMException;
import javax.management.JMX;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanInfo;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import javax.management.openmbean.TabularData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BeanTest {
    private final MBeanServer server = ManagementFactory.getPlatformMBeanServer();

    @RegisterExtension
    final Pools pools = new Pools();

    @Test
    void itShowsWhatThePoolSays() throws JMException {
        PagePool pool = pools.open(exact(64).name("orders").policy("mglru"));
        Region region = pool.mapAnonymous(300 * PAGE);
        Handle handle = pool.newHandle();
        stamp(handle, region, 0, 300);
        assertThat(wrongPages(handle, region, 200, 300)).isEmpty();
        assertThat(wrongPages(handle, region, 290, 300)).isEmpty();

        PagePoolMXBean bean = proxy("orders");
        PoolStatistics truth = pool.statistics();
        assertThat(new long[] {
                    bean.getPageSize(),
                    bean.getFrames(),
                    bean.getFreeFrames(),
                    bean.getResidentFrames(),
                    bean.getFreeListSize(),
                    bean.getSwappedPages(),
                    bean.getMetadataBytes(),
                    bean.getPageTableBytes(),
                    bean.getAccesses(),
                    bean.getFaults(),
                    bean.getRefaults(),
                    bean.getEvictions(),
                    bean.getWriteBacks(),
                    bean.getFailedWrites(),
                    bean.getDirectReclaims(),
                    bean.getStallNanos(),
                    bean.getRegionsKilled()
                })
                .containsExactly(
                        PAGE,
                        64,
                        truth.freeFrames(),
                        truth.residentFrames(),
                        pool.freeListSize(),
                        truth.swappedPages(),
                        truth.metadataBytes(),
                        truth.pageTableBytes(),
                        410,
                        truth.faults(),
                        truth.refaults(),
                        truth.evictions(),
                        truth.writeBacks(),
                        0,
                        truth.directReclaims(),
                        truth.stallTime().toNanos(),
                        0);
        assertThat(bean.getPolicyCounters())
                .containsEntry("maxSeq", truth.policyCounters().get("maxSeq"));
    }

    @Test
    void itIsReadOnlyAndNeedsNoClassOfOurs() throws JMException {
        PagePool pool = pools.open(exact(400).name("orders").reclaimer("kswapd"));

        MBeanInfo info = server.getMBeanInfo(name("orders"));
        assertThat(info.getOperations()).isEmpty();
        assertThat(info.getAttributes()).isNotEmpty().noneMatch(MBeanAttributeInfo::isWritable);
        for (MBeanAttributeInfo attribute : info.getAttributes()) {
            assertThat(server.getAttribute(name("orders"), attribute.getName()))
                    .isInstanceOfAny(Integer.class, Long.class, TabularData.class);
        }
        assertThat(proxy("orders").getWatermarks()).isNotEmpty().isEqualTo(pool.watermarks());
    }

    @Test
    void onlyALivePoolThatIsNamedOrToldToHasOne() throws JMException {
        Set<ObjectName> before = all();
        pools.open(exact(4));
        pools.open(exact(4).name("quiet").set("jmx", "false"));
        pools.open(exact(4).name("simulated").set("jmx", "true").steppedBy(() -> 0));
        assertThat(all()).isEqualTo(before);

        pools.open(exact(4).set("jmx", "true"));
        pools.open(exact(4).set("name", "orders"));

        assertThat(all())
                .filteredOn(name -> !before.contains(name))
                .extracting(name -> name.getKeyProperty("name").replaceFirst("\\d+$", "N"))
                .containsExactlyInAnyOrder("pool-N", "orders");
    }

    @Test
    void duringACloseItSaysSoAndAfterwardsItIsGone() throws JMException {
        var store = new FaultyStore();
        var gate = new Gate();
        PagePool pool = pools.open(exact(4).name("orders"));
        stamp(pool.newHandle(), pool.map(store, PAGE), 0, 1);
        PagePoolMXBean bean = proxy("orders");
        store.failAllWrites(true);
        assertThatThrownBy(pool::close).isInstanceOf(StoreException.class);
        assertThat(bean.getFailedWrites()).as("after a close that failed").isOne();

        store.failAllWrites(false);
        store.duringSync = gate;
        Task<Void> closing = Task.run(pool::close);
        gate.awaitArrival();
        try {
            assertThatThrownBy(bean::getFaults).isInstanceOf(IllegalStateException.class);
            assertThatThrownBy(bean::getFreeListSize).isInstanceOf(IllegalStateException.class);
        } finally {
            gate.open();
        }
        closing.get();

        assertThatThrownBy(bean::getFaults).hasCauseInstanceOf(InstanceNotFoundException.class);
    }

    @Test
    void twoPoolsOfOneNameEachHaveTheirOwn() throws JMException {
        PagePool first = pools.open(exact(4).name("twin"));
        pools.open(exact(5).name("twin"));
        assertThat(proxy("twin").getFrames()).isEqualTo(4);

        first.close();

        assertThat(server.isRegistered(name("twin"))).isFalse();
        assertThat(proxy("twin,instance=2").getFrames()).isEqualTo(5);
    }

    @Test
    void soHaveThoseOfTwoClassLoaders() throws Exception {
        pools.open(exact(4).name("twin"));
        URL[] core = {PagePool.class.getProtectionDomain().getCodeSource().getLocation()};
        try (var loader = new URLClassLoader(core, ClassLoader.getPlatformClassLoader())) {
            Object builder = loader.loadClass(PagePool.class.getName())
                    .getMethod("builder")
                    .invoke(null);
            var set = builder.getClass().getMethod("set", String.class, String.class);
            set.invoke(builder, "name", "twin");
            set.invoke(builder, "frames", "7");
            set.invoke(builder, "store", "memory");
            try (var _ = (AutoCloseable) builder.getClass().getMethod("open").invoke(builder)) {
                assertThat(proxy("twin,instance=2").getFrames()).isEqualTo(7);
            }
        }
        assertThat(server.isRegistered(name("twin,instance=2"))).isFalse();
        assertThat(proxy("twin").getFrames()).isEqualTo(4);
    }

    @Test
    void aCloseSparesThePoolThatHasTakenOverTheName() throws JMException {
        PagePool first = pools.open(exact(4).name("twin"));
        server.unregisterMBean(name("twin"));
        pools.open(exact(5).name("twin"));

        first.close();

        assertThat(proxy("twin").getFrames()).isEqualTo(5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"a,type=Other", "*", "what?", "C:\\data", "\"quoted\""})
    void aNameThatJmxWouldMisreadIsQuoted(String odd) throws JMException {
        pools.open(exact(4).name(odd));

        assertThat(proxy(ObjectName.quote(odd)).getFrames()).isEqualTo(4);
    }

    @Test
    void aNameIsOneShortLine() throws JMException {
        pools.open(exact(4).name("Käse {0} 表"));
        assertThat(proxy("Käse {0} 表").getFrames()).isEqualTo(4);

        for (String unfit : new String[] {"", " ", "two\nlines", "x".repeat(201)}) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> PagePool.builder().name(unfit))
                    .withMessageContaining("name must be from 1 to 200 characters");
        }
    }

    private Set<ObjectName> all() throws JMException {
        return server.queryNames(new ObjectName("io.pagelab:*"), null);
    }

    private PagePoolMXBean proxy(String rest) throws JMException {
        return JMX.newMXBeanProxy(server, name(rest), PagePoolMXBean.class);
    }

    private static ObjectName name(String rest) throws JMException {
        return new ObjectName("io.pagelab:type=PagePool,name=" + rest);
    }
}
