package io.pagelab;

import io.pagelab.config.Key;
import io.pagelab.error.StoreException;
import io.pagelab.spi.Policy;
import io.pagelab.spi.PolicyHost;
import io.pagelab.spi.PolicyProvider;
import io.pagelab.spi.Store;
import io.pagelab.spi.StoreProvider;
import io.pagelab.store.Failures;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The users' own policies, or stores, that the calling thread's context class loader can see. A provider that cannot
 * be loaded, or whose name is unfit or taken, is a {@link ServiceConfigurationError}.
 */
record Providers<P>(String kind, List<String> builtIn, Class<P> service, Function<P, @Nullable String> nameOf) {
    static final Providers<PolicyProvider> POLICIES =
            new Providers<>("policy", Catalog.POLICIES, PolicyProvider.class, PolicyProvider::name);
    static final Providers<StoreProvider> STORES =
            new Providers<>("store", Catalog.STORES, StoreProvider.class, StoreProvider::name);

    /** Names travel through lists, command lines and result files. */
    private static final String NAME = "[A-Za-z0-9][A-Za-z0-9._-]{0,63}";

    /** The built-in ones first. */
    List<String> names() {
        return Stream.concat(builtIn.stream(), load().keySet().stream()).toList();
    }

    /** Null for a built-in name, which loads nothing. Throws {@link IllegalArgumentException} for an unknown one. */
    @Nullable
    P find(String name) {
        return builtIn.contains(name) ? null : load().get(Catalog.require(kind, name, names()));
    }

    /** Reads a name as the value of the setting, so that a refusal does not repeat it. */
    String parse(String text) {
        return Key.oneOf(kind, builtIn.contains(text.strip()) ? builtIn : names())
                .parse(text);
    }

    /** Whatever goes wrong is the provider's fault, and must not pass for a bad setting. */
    static Policy create(PolicyProvider provider, PolicyHost host) {
        try {
            return Objects.requireNonNull(provider.create(host), "its provider returned null");
        } catch (RuntimeException | LinkageError failure) {
            throw new IllegalStateException("cannot create the policy " + provider.name() + ": " + failure, failure);
        }
    }

    static Store open(StoreProvider provider, int pageSize, Path folder) {
        try {
            return Objects.requireNonNull(provider.open(pageSize, folder), "its provider returned null");
        } catch (IOException | RuntimeException failure) {
            throw Failures.cannot("open the store " + provider.name(), failure);
        } catch (LinkageError failure) {
            throw new StoreException("cannot open the store " + provider.name() + ": " + failure, failure);
        }
    }

    /** On the class path, the JDK lets the error of a damaged or incomplete class through as it is. */
    private Map<String, P> load() {
        try {
            return byName();
        } catch (LinkageError failure) {
            throw new ServiceConfigurationError(service.getName() + ": a provider cannot be loaded", failure);
        }
    }

    private Map<String, P> byName() {
        Map<String, P> found = new LinkedHashMap<>();
        for (P provider : ServiceLoader.load(service)) {
            String type = provider.getClass().getName();
            String name = nameOf(provider);
            P earlier = found.putIfAbsent(name, provider);
            if (earlier != null || builtIn.contains(name)) {
                String owner =
                        earlier == null ? "a built-in one" : earlier.getClass().getName();
                throw new ServiceConfigurationError(type + " names its " + kind + " '" + name + "', as does " + owner);
            }
        }
        return found;
    }

    private String nameOf(P provider) {
        String type = provider.getClass().getName();
        String name;
        try {
            name = nameOf.apply(provider);
        } catch (RuntimeException failure) {
            throw new ServiceConfigurationError(type + " failed to give its name", failure);
        }
        if (name == null || !name.matches(NAME)) {
            throw new ServiceConfigurationError(
                    type + " names its " + kind + " '" + name
                            + "'; a name is up to 64 of A-Z, a-z, 0-9, dot, hyphen and underscore, and starts with a letter or digit");
        }
        return name;
    }
}
