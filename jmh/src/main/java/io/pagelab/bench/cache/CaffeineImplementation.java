package io.pagelab.bench.cache;

import static io.pagelab.bench.cache.CacheSettings.PAGE_SIZE;

import java.io.IOException;
import java.util.Optional;

/** A general cache in a pool's place: one array on the heap for each page. */
public final class CaffeineImplementation implements Implementation {
    public static final String NAME = "caffeine";

    @Override
    public String name() {
        return NAME;
    }

    /** As much again as the page, so that the collector has room. */
    @Override
    public int heapPerFrame() {
        return 2 * PAGE_SIZE;
    }

    @Override
    public Optional<String> caveat(String benchmark) {
        return benchmark.equals("pin")
                ? Optional.of("caffeine has no pin, so it only reads: a reference keeps the page, but no writer out.")
                : Optional.empty();
    }

    @Override
    public Cache open(CacheSettings settings) throws IOException {
        return new CaffeineCache(settings);
    }
}
