package example;

import io.pagelab.spi.Policy;
import io.pagelab.spi.PolicyHost;
import io.pagelab.spi.PolicyProvider;

/** Offers {@link RandomPolicy} as {@code --policy random}. */
public final class RandomProvider implements PolicyProvider {
    @Override
    public String name() {
        return "random";
    }

    @Override
    public Policy create(PolicyHost host) {
        return new RandomPolicy(host);
    }
}
