package io.pagelab.hunt.contract;

import io.pagelab.PagePool;
import io.pagelab.PoolBuilder;
import io.pagelab.hunt.check.Check;
import io.pagelab.spi.PolicyProvider;
import io.pagelab.spi.StoreProvider;
import java.time.Duration;
import java.util.List;
import java.util.ServiceLoader;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** A check for each policy and store: the built-in ones, and those that the context class loader provides. */
public final class ContractChecks {
    static final Duration PATIENCE = Duration.ofSeconds(30);

    private ContractChecks() {}

    /** Of the built-in ones. */
    public static List<Check> all() {
        List<String> provided =
                providers(PolicyProvider.class).map(PolicyProvider::name).toList();
        Stream<Check> policies = PagePool.policies().stream()
                .filter(name -> !provided.contains(name))
                .map(name -> policy(name, true));
        return Stream.concat(policies, BuiltInStores.checks().stream()).toList();
    }

    public static List<Check> ofPlugins() {
        return Stream.concat(
                        providers(PolicyProvider.class).map(provider -> policy(provider.name(), false)),
                        providers(StoreProvider.class).map(provider -> store(provider.name(), provider::open, false)))
                .toList();
    }

    private static Check policy(String name, boolean builtIn) {
        UnaryOperator<PoolBuilder> subject = builder -> builder.policy(name);
        return new Contract<>("policy-" + name, subject, builtIn, PolicyContract.CLAUSES, PATIENCE);
    }

    static Check store(String name, StoreContract.Opener opener, boolean builtIn) {
        return new Contract<>("store-" + name, opener, builtIn, StoreContract.CLAUSES, PATIENCE);
    }

    private static <P> Stream<P> providers(Class<P> service) {
        return ServiceLoader.load(service).stream().map(ServiceLoader.Provider::get);
    }
}
