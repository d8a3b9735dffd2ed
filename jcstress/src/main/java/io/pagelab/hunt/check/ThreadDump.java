package io.pagelab.hunt.check;

import com.sun.management.HotSpotDiagnosticMXBean;
import com.sun.management.HotSpotDiagnosticMXBean.ThreadDumpFormat;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Where the threads of this JVM are, virtual ones too. Any thread may ask. */
public final class ThreadDump {
    private static final Pattern TIME_STAMP = Pattern.compile(" \\d{4}-\\d\\d-\\d\\dT\\S+$");

    private ThreadDump() {}

    /** Threads with the same stack appear once, and those that only watch, or are not in pagelab's code, not at all. */
    public static String take() throws IOException {
        Path folder = Files.createTempDirectory("threads-").toAbsolutePath();
        Path file = folder.resolve("dump");
        try {
            ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
                    .dumpThreads(file.toString(), ThreadDumpFormat.TEXT_PLAIN);
            return condense(Files.readString(file));
        } finally {
            Files.deleteIfExists(file);
            Files.delete(folder);
        }
    }

    private static String condense(String dump) {
        Map<String, List<String>> threadsByStack = new LinkedHashMap<>();
        for (String thread : dump.split("\\R\\R", -1)) {
            List<String> lines = thread.strip().lines().toList();
            // The other lines name the objects that a thread waits for, and would tell thousands of threads apart.
            String stack = lines.stream()
                    .filter(line -> line.strip().startsWith("at "))
                    .collect(Collectors.joining("\n"));
            if (isOfInterest(stack)) {
                threadsByStack
                        .computeIfAbsent(stack, _ -> new ArrayList<>())
                        .add(TIME_STAMP.matcher(lines.getFirst()).replaceFirst(""));
            }
        }
        return threadsByStack.entrySet().stream()
                .map(same -> heading(same.getValue()) + "\n" + same.getKey())
                .collect(Collectors.joining("\n\n"));
    }

    private static boolean isOfInterest(String stack) {
        return stack.contains("io.pagelab.")
                && !stack.contains("io.pagelab.fork.")
                && !stack.contains("ForkMain.serve(")
                && !stack.contains(ThreadDump.class.getName() + ".");
    }

    private static String heading(List<String> threads) {
        return threads.getFirst() + (threads.size() > 1 ? ", and " + (threads.size() - 1) + " more" : "");
    }
}
