package io.pagelab.replay.workload;

import java.util.function.LongUnaryOperator;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** Takes the page at a log-normal depth of the recency stack, or a new page. Pages are numbered as they appear. */
final class LogNormalPages implements LongUnaryOperator {
    private final RecencyStack stack = new RecencyStack(0);
    private final LogNormalDepth law;
    private final double freshShare;
    private final int mostPages;
    private final double chanceInFullStack;
    private final UniformRandomProvider random;
    private final NormalizedGaussianSampler normal;

    LogNormalPages(LogNormalDepth law, double freshShare, int mostPages, UniformRandomProvider random) {
        this.law = law;
        this.freshShare = freshShare;
        this.mostPages = mostPages;
        this.chanceInFullStack = law.chanceBelow(mostPages);
        this.random = random;
        this.normal = ZigguratSampler.NormalizedGaussian.of(random);
    }

    @Override
    public long applyAsLong(long access) {
        int depth = stack.size() == mostPages ? depthInFullStack() : depthInGrowingStack();
        int page = depth < stack.size() ? stack.pageAt(depth) : stack.size();
        stack.touch(page);
        return page;
    }

    private int depthInGrowingStack() {
        return random.nextDouble() < freshShare ? Integer.MAX_VALUE : law.at(normal.sample());
    }

    /** As if too great a depth were drawn again, but in bounded time however unlikely a smaller one is. */
    private int depthInFullStack() {
        int bottom = mostPages - 1;
        int depth = law.at(normal.sample());
        if (depth <= bottom) {
            return depth;
        }
        return chanceInFullStack < Double.MIN_NORMAL
                ? bottom
                : Math.min(bottom, law.quantile(random.nextDouble() * chanceInFullStack));
    }
}
