package io.pagelab.bench.profile;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A profile: how often each call stack was sampled. */
public final class Stacks {
    private static final Pattern LINE = Pattern.compile("(.+) ([0-9]{1,15})", Pattern.DOTALL);

    /** The number and address in the name of a lambda's or another hidden class, which differ from JVM to JVM. */
    private static final Pattern HIDDEN_CLASS_ID =
            Pattern.compile("(?:(?<=\\$\\$Lambda)\\$[0-9]+)?[./+]0x[0-9a-f]{8,16}(?:/[0-9]+)?");

    private static final Pattern FRAME_KIND = Pattern.compile("_\\[[a-z0-9]]$");

    /** What the JIT's threads do in a short fork differs by chance, and would top the list of frames that grew. */
    private static final String JIT_FRAME = "CompileBroker::compiler_thread_loop";

    /** The frames of a stack are joined by semicolons, outermost first. */
    private final Map<String, Long> counts = new TreeMap<>();

    private Stacks() {}

    /** Sums files in async-profiler's collapsed format, without the JIT's threads. */
    static Stacks read(List<Path> files) throws IOException {
        Stacks stacks = new Stacks();
        for (Path file : files) {
            // The JVM's names are not always valid UTF-8, which a strict reader would refuse.
            List<String> lines = new String(Files.readAllBytes(file), StandardCharsets.UTF_8)
                    .lines()
                    .toList();
            for (int index = 0; index < lines.size(); index++) {
                Matcher line = LINE.matcher(lines.get(index));
                if (!line.matches()) {
                    throw new IOException(file + ": line " + (index + 1) + ": not a stack followed by its count");
                }
                String stack = HIDDEN_CLASS_ID.matcher(line.group(1)).replaceAll("");
                if (!stack.contains(JIT_FRAME)) {
                    stacks.counts.merge(stack, Long.parseLong(line.group(2)), Long::sum);
                }
            }
        }
        return stacks;
    }

    public long samples() {
        return counts.values().stream().mapToLong(Long::longValue).sum();
    }

    /** In async-profiler's collapsed format: a line for each stack, and its count. */
    public String collapsed() {
        return collapsed(samples());
    }

    /** The collapsed format, with the counts scaled to about this many samples in all. */
    String collapsed(long samples) {
        double scale = (double) samples / samples();
        return counts.entrySet().stream()
                .map(stack -> stack.getKey() + " " + Math.round(stack.getValue() * scale) + "\n")
                .collect(Collectors.joining());
    }

    /** For each frame, the share of samples in which it was the innermost. */
    Map<String, Double> ownShares() {
        double samples = (double) samples();
        Map<String, Double> shares = new HashMap<>();
        counts.forEach((stack, count) -> {
            String frame = stack.substring(stack.lastIndexOf(';') + 1);
            shares.merge(FRAME_KIND.matcher(frame).replaceFirst(""), count / samples, Double::sum);
        });
        return shares;
    }
}
