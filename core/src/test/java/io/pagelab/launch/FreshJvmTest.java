package io.pagelab.launch;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PoolBuilder;
import io.pagelab.Region;
import io.pagelab.error.OutOfFramesException;
import io.pagelab.testing.ChildJvm;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;
import javax.management.JMException;
import javax.management.MBeanServerFactory;
import javax.management.ObjectName;
import jdk.jfr.FlightRecorder;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What only a JVM shows in which nothing else has run. Each has the pool on the module path, and no escape analysis. */
@Tag("slow")
class FreshJvmTest {
    private static final int PAGE = 4096;
    private static final int PAGES = 256;

    @TempDir
    Path folder;

    @Test
    void nothingStartsOrAllocatesUntilSomebodyRecords() throws Exception {
        assertThat(run(LateRecording.class).lines())
                .containsExactly(
                        "logged FINE: Pool pool-1: files are reached through channels, and frames lack huge pages; the"
                                + " faster way needs 64-bit Linux and --enable-native-access",
                        "recorder: false, servers: 0",
                        "bytes a fault, before: 0",
                        "events: " + PAGES,
                        "bytes a fault, after: 0",
                        "bean: 16");
    }

    @Test
    void thePoolNeedsOnlyTheBaseModule() throws Exception {
        assertThat(run(Bare.class, "--limit-modules", "io.pagelab.core"))
                .contains("modules: 2", "Pool bare: it has no MXBean", "out of memory, as it should be")
                .doesNotContain("Error");
    }

    private String run(Class<?> main, String... limits) throws IOException, InterruptedException {
        var options = new ArrayList<>(List.of(limits));
        options.addAll(List.of(
                "-XX:TieredStopAtLevel=1",
                "-p",
                Path.of("target", "classes").toString(),
                "--add-modules",
                "io.pagelab.core"));
        return ChildJvm.run(options, main, folder.toString());
    }

    static final class LateRecording {
        private static final Logger LOG = Logger.getLogger("io.pagelab");

        static void main(String[] arguments) throws IOException, JMException {
            LOG.setLevel(Level.FINE);
            LOG.setFilter(entry -> {
                System.out.println("logged " + entry.getLevel() + ": " + entry.getMessage());
                return false;
            });
            PoolBuilder builder =
                    PagePool.builder().frames(16).reclaimer("demand").store("memory");
            try (PagePool pool = builder.policy("fifo").set("readAhead", "0").open()) {
                LOG.setLevel(Level.INFO);
                Region region = pool.mapAnonymous(PAGES * PAGE);
                Handle handle = pool.newHandle();
                System.out.println("recorder: " + FlightRecorder.isInitialized() + ", servers: "
                        + MBeanServerFactory.findMBeanServer(null).size());
                System.out.println("bytes a fault, before: " + bytesPerFault(handle, region));
                System.out.println("events: " + recordedFaults(handle, region, Path.of(arguments[0], "late.jfr")));
                System.out.println("bytes a fault, after: " + bytesPerFault(handle, region));
            }
            try (PagePool _ = builder.name("late").open()) {
                var name = new ObjectName("io.pagelab:type=PagePool,name=late");
                System.out.println(
                        "bean: " + ManagementFactory.getPlatformMBeanServer().getAttribute(name, "Frames"));
            }
        }

        private static long recordedFaults(Handle handle, Region region, Path file) throws IOException {
            try (var recording = new Recording()) {
                recording.enable("io.pagelab.Fault").withoutThreshold();
                recording.start();
                faultAll(handle, region);
                recording.dump(file);
            }
            return RecordingFile.readAllEvents(file).stream()
                    .filter(event -> event.getEventType().getName().equals("io.pagelab.Fault"))
                    .count();
        }

        /** The least of several rounds, since linking a call site allocates once. */
        private static long bytesPerFault(Handle handle, Region region) {
            var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
            long least = Long.MAX_VALUE;
            for (int round = 0; round < 8; round++) {
                long before = threads.getCurrentThreadAllocatedBytes();
                faultAll(handle, region);
                least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
            }
            return least / PAGES;
        }

        private static void faultAll(Handle handle, Region region) {
            for (long page = 0; page < PAGES; page++) {
                handle.putLong(region, page * PAGE, page);
            }
        }
    }

    /** Passes every hook, in a pool large enough to ask for the machine's memory. */
    static final class Bare {
        static void main(String[] arguments) {
            System.out.println("modules: " + ModuleLayer.boot().modules().size());
            PoolBuilder builder = PagePool.builder()
                    .name("bare")
                    .frames(65)
                    .pageSize(1 << 20)
                    .policy("mglru")
                    .reclaimer("demand")
                    .swapDirectory(Path.of(arguments[0]))
                    .swapLimit(2 << 20);
            try (PagePool pool = builder.open()) {
                Region region = pool.mapAnonymous(1L << 30);
                Handle handle = pool.newHandle();
                for (long offset = 0; offset < region.size(); offset += 1 << 20) {
                    handle.putLong(region, offset, 1);
                }
            } catch (OutOfFramesException expected) {
                System.out.println("out of memory, as it should be");
            }
        }
    }
}
