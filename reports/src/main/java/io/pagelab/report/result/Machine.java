package io.pagelab.report.result;

import com.sun.management.OperatingSystemMXBean;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** Where a run took place. Cores and memory are those that the JVM may use, which in a container are fewer. */
public record Machine(String cpu, long cores, long memoryBytes, String os, String jdk) {
    public static Machine current() {
        OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
        return new Machine(
                cpuModel(system.getName()).orElse(system.getArch()),
                system.getAvailableProcessors(),
                system.getTotalMemorySize(),
                system.getName() + " " + system.getVersion() + " (" + system.getArch() + ")",
                System.getProperty("java.vm.name") + " " + Runtime.version() + ", "
                        + System.getProperty("java.vendor"));
    }

    private static Optional<String> cpuModel(String os) {
        try {
            return os.startsWith("Mac") ? modelFromSysctl() : modelFromProc();
        } catch (IOException | UncheckedIOException unknownHere) {
            return Optional.empty();
        }
    }

    private static Optional<String> modelFromProc() throws IOException {
        try (Stream<String> lines = Files.lines(Path.of("/proc/cpuinfo"))) {
            return lines.filter(line -> line.startsWith("model name"))
                    .map(line -> line.substring(line.indexOf(':') + 1).strip())
                    .findFirst();
        }
    }

    private static Optional<String> modelFromSysctl() throws IOException {
        Process sysctl = new ProcessBuilder("/usr/sbin/sysctl", "-n", "machdep.cpu.brand_string").start();
        try (BufferedReader output = sysctl.inputReader(StandardCharsets.UTF_8)) {
            return Optional.ofNullable(output.readLine());
        }
    }
}
