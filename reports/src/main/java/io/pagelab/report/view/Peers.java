package io.pagelab.report.view;

import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What a reader needs to know of the implementations that the pool is measured against. */
final class Peers {
    private static final Set<String> WITHOUT_LIMIT = Set.of("raw", "mmap");
    private static final Map<String, String> MEANINGS = Map.of(
            "raw", "plain memory with no pool",
            "mmap", "the whole file, mapped",
            "caffeine", "a Caffeine cache on the heap",
            "muninn", "Neo4j's page cache");

    private Peers() {}

    static Optional<String> meaning(String name) {
        return Optional.ofNullable(MEANINGS.get(name));
    }

    /** One without a limit holds all data whatever the pool may hold, so it is a ceiling and no rival. */
    static boolean hasMemoryLimit(String name) {
        return !WITHOUT_LIMIT.contains(name);
    }
}
