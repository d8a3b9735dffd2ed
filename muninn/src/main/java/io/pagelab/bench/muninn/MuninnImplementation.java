package io.pagelab.bench.muninn;

import io.pagelab.bench.cache.Cache;
import io.pagelab.bench.cache.CacheSettings;
import io.pagelab.bench.cache.Implementation;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** Announces Muninn to the benchmarks. No Neo4j class is loaded before a fork opens it. */
public final class MuninnImplementation implements Implementation {
    @Override
    public String name() {
        return "muninn";
    }

    @Override
    public Optional<String> caveat(String benchmark) {
        return benchmark.equals("pin")
                ? Optional.of("muninn has no pin for readers, so it reads optimistically, which keeps no writer out.")
                : Optional.empty();
    }

    @Override
    public List<String> jvmArguments() {
        return List.of(
                "--add-opens=java.base/java.nio=ALL-UNNAMED",
                "--add-opens=java.base/java.io=ALL-UNNAMED",
                "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED",
                // JNA would unpack its library under the user's home. A fork works in its own temporary folder.
                "-Djna.tmpdir=.");
    }

    @Override
    public Cache open(CacheSettings settings) throws IOException {
        return new MuninnCache(settings);
    }
}
