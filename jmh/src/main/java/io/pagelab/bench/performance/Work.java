package io.pagelab.bench.performance;

import static io.pagelab.bench.cache.CacheSettings.ALL_RESIDENT;

import io.pagelab.bench.cache.CaffeineImplementation;
import io.pagelab.bench.cache.Implementation;
import io.pagelab.bench.cache.MmapImplementation;
import io.pagelab.bench.cache.PagelabImplementation;
import io.pagelab.bench.cache.RawImplementation;
import io.pagelab.bench.suite.Benchmarks;
import io.pagelab.bench.suite.Keys;
import io.pagelab.bench.suite.OpenLoop;
import io.pagelab.bench.suite.Variant;
import io.pagelab.config.PoolKeys;
import java.util.Optional;

/** What all sides of a ratio do. */
record Work(String benchmark, int resident, Source source) {
    /** Keys, and what the page calls them. */
    record Source(String name, String workload, Keys keys) {}

    /** An implementation, with pagelab's store. */
    record Side(String impl, String store) {
        static final Side PAGELAB = new Side(PagelabImplementation.NAME, PagelabImplementation.FILE_STORE);
        static final Side MAPPED = new Side(PagelabImplementation.NAME, PagelabImplementation.MAPPED_STORE);
        static final Side MUNINN = new Side("muninn", Variant.NONE);
        static final Side RAW = new Side(RawImplementation.NAME, Variant.NONE);
        static final Side MMAP = new Side(MmapImplementation.NAME, Variant.NONE);
        static final Side CAFFEINE = new Side(CaffeineImplementation.NAME, Variant.NONE);
    }

    String title() {
        return (benchmark.equals(OpenLoop.NAME) ? "mixed" : benchmark)
                + (resident == ALL_RESIDENT ? ", all resident" : ", " + resident + " % resident");
    }

    /** Why that side cannot take part, if it cannot. */
    Optional<String> obstacle(Side side) {
        Optional<Implementation> installed = Implementation.named(side.impl());
        if (installed.isEmpty()) {
            return Optional.of("not installed");
        }
        return resident < ALL_RESIDENT && !installed.get().limitsMemory()
                ? Optional.of("has no memory limit")
                : Optional.empty();
    }

    Variant variant(Side side) {
        if (Benchmarks.MICRO.contains(benchmark)) {
            return Variant.MICRO;
        }
        String policy = side.store().equals(Variant.NONE) ? Variant.NONE : PoolKeys.DEFAULT_POLICY;
        return new Variant(side.impl(), resident, policy, side.store(), source.workload());
    }
}
