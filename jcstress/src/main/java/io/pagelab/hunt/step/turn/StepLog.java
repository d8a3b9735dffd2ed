package io.pagelab.hunt.step.turn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The steps of one run. Only the thread whose turn it is adds to it. */
public final class StepLog {
    /** A stack costs as much as a thousand steps, and is the same for each step with one path. */
    private static final Map<Long, List<StackTraceElement>> STACKS = new HashMap<>();

    private static final String OWN_PACKAGE = StepLog.class.getPackageName();

    private final boolean whole;
    private final boolean keepsStacks;
    private final List<Step> steps = new ArrayList<>();
    private final Set<Long> resumed = new HashSet<>();
    private final Map<Place, Integer> rounds = new HashMap<>();

    private record Place(String thread, long path) {}

    private StepLog(boolean whole, boolean keepsStacks) {
        this.whole = whole;
        this.keepsStacks = keepsStacks;
    }

    public static StepLog ofAllSteps() {
        return new StepLog(true, true);
    }

    /** Of those at which a stop would let another thread in. */
    public static StepLog ofStoppableSteps(boolean keepsStacks) {
        return new StepLog(false, keepsStacks);
    }

    public List<Step> steps() {
        return steps;
    }

    /** The numbers of the steps that were taken after a stop. A run may end before. */
    public Set<Long> resumed() {
        return resumed;
    }

    void add(long number, String thread, long path, String name, boolean stoppable, boolean actsOnRead) {
        if (whole || stoppable) {
            int round = rounds.merge(new Place(thread, path), 1, Integer::sum);
            List<StackTraceElement> stack = keepsStacks ? STACKS.computeIfAbsent(path, _ -> stack()) : List.of();
            steps.add(new Step(number, thread, name, round, actsOnRead, stack));
        }
    }

    private static List<StackTraceElement> stack() {
        return ours(new Throwable().getStackTrace());
    }

    /** The frames of the pool and the script. */
    static List<StackTraceElement> ours(StackTraceElement[] stack) {
        return Arrays.stream(stack)
                .filter(frame -> frame.getClassName().startsWith("io.pagelab.")
                        && !frame.getClassName().startsWith(OWN_PACKAGE))
                .toList();
    }
}
