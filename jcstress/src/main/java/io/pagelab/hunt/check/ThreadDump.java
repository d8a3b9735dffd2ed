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
    private static final int MOST_STACKS = 40;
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
            String[] headAndStack = thread.split("\\R", 2);
            if (headAndStack.length == 2 && isOfInterest(headAndStack[1])) {
                threadsByStack
                        .computeIfAbsent(headAndStack[1], _ -> new ArrayList<>())
                        .add(TIME_STAMP.matcher(headAndStack[0]).replaceFirst(""));
            }
        }
        int omitted = threadsByStack.size() - MOST_STACKS;
        return threadsByStack.entrySet().stream()
                .limit(MOST_STACKS)
                .map(same -> heading(same.getValue()) + "\n" + same.getKey())
                .collect(Collectors.joining("\n\n", "", omitted > 0 ? "\n\nand " + omitted + " other stacks" : ""));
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
