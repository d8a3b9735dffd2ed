package io.pagelab.replay.workload;

import io.pagelab.replay.trace.AccessCursor;
import java.util.function.LongUnaryOperator;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;

/** One pass over a generator. */
final class GeneratorCursor implements AccessCursor {
    private final UniformRandomProvider random;
    private final LongUnaryOperator pages;
    private final long accesses;
    private final double writeShare;
    private long generated;
    private long page;
    private boolean write;

    GeneratorCursor(Generator generator, GeneratorSpec spec) {
        random =
                RandomSource.XO_RO_SHI_RO_128_PP.create(spec.get(Parameter.SEED).longValue());
        pages = generator.pages(spec, random);
        accesses = spec.get(Parameter.ACCESSES).longValue();
        writeShare = spec.get(Parameter.WRITES).doubleValue();
    }

    @Override
    public boolean next() {
        if (generated == accesses) {
            return false;
        }
        page = pages.applyAsLong(generated++);
        // Drawn even when the share is 0 or 1, so that the share never changes the pages.
        write = random.nextDouble() < writeShare;
        return true;
    }

    @Override
    public long page() {
        return page;
    }

    @Override
    public boolean isWrite() {
        return write;
    }

    @Override
    public double shareRead() {
        return (double) generated / accesses;
    }

    @Override
    public void close() {}
}
