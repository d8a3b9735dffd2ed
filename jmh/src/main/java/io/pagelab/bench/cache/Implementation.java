package io.pagelab.bench.cache;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;

/** A kind of page cache that the benchmarks can measure. Implementations are found by {@link ServiceLoader}. */
public interface Implementation {
    /** The name that {@code --impl} takes. */
    String name();

    /** Whether it can hold fewer pages than the data has. One that cannot has no miss ratio. */
    default boolean limitsMemory() {
        return true;
    }

    /** The heap that it needs for each frame, in bytes. */
    default int heapPerFrame() {
        return 0;
    }

    /** A sentence for the table, if it does less in this benchmark than the pool does. */
    default Optional<String> caveat(String benchmark) {
        return Optional.empty();
    }

    /** The flags that a JVM needs to run it. */
    default List<String> jvmArguments() {
        return List.of();
    }

    /** Opens a cache over {@link CacheSettings#pages()} pages, whose first content does not matter. */
    Cache open(CacheSettings settings) throws IOException;

    /** Every implementation on the class path. */
    static List<Implementation> installed() {
        return ServiceLoader.load(Implementation.class, Implementation.class.getClassLoader()).stream()
                .map(ServiceLoader.Provider::get)
                .toList();
    }

    static Optional<Implementation> named(String name) {
        return installed().stream().filter(found -> found.name().equals(name)).findFirst();
    }
}
