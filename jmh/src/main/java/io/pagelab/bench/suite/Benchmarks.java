package io.pagelab.bench.suite;

import io.pagelab.bench.micro.Batching;
import io.pagelab.bench.micro.Sweeping;
import io.pagelab.bench.micro.Translation;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Where JMH finds each benchmark that a fork can run. */
public final class Benchmarks {
    private static final Map<String, Class<?>> MICRO_CLASSES = new LinkedHashMap<>();

    static {
        addMicro(Translation.class, "tlbHit", "tlbMiss", "tableWalk", "pinUnpin");
        addMicro(Batching.class, "freeBatch1", "freeBatch8", "freeBatch64");
        addMicro(Sweeping.class, "clockSweep", "agingFiltered", "agingUnfiltered");
    }

    /** The microbenchmarks, which run only if they are asked for. */
    public static final List<String> MICRO = List.copyOf(MICRO_CLASSES.keySet());

    /** What a user can select, in the order in which they run and are shown. */
    public static final List<String> ALL =
            Stream.concat(PageAccess.BENCHMARKS.stream(), MICRO.stream()).toList();

    private Benchmarks() {}

    /** As JMH prints it. */
    public static String fullName(String name) {
        Class<?> owner =
                name.equals(OpenLoop.NAME) ? OpenLoop.class : MICRO_CLASSES.getOrDefault(name, PageAccess.class);
        return owner.getName() + "." + name;
    }

    private static void addMicro(Class<?> owner, String... names) {
        Stream.of(names).forEach(name -> MICRO_CLASSES.put(name, owner));
    }
}
