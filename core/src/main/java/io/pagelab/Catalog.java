package io.pagelab;

import io.pagelab.cachelib.CacheLibFamily;
import io.pagelab.config.Key;
import io.pagelab.config.Keys;
import io.pagelab.config.PoolKeys;
import io.pagelab.design.Design;
import io.pagelab.design.Family;
import io.pagelab.design.PoolSpec;
import io.pagelab.edm.EdmFamily;
import io.pagelab.evict.PolicyView;
import io.pagelab.memory.Memory;
import io.pagelab.shootdown.TlbSettings;
import io.pagelab.spi.Policy;
import io.pagelab.spi.Store;
import io.pagelab.xnu.XnuFamily;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;

/** The built-in policies, reclaimers, stores and settings, by name. */
final class Catalog {
    private static final List<Family> FAMILIES =
            List.of(new Classics(), new XnuFamily(), new CacheLibFamily(), new EdmFamily());

    static final List<String> POLICIES = names(Family::policies);
    static final List<String> RECLAIMERS = names(Family::reclaimers);
    static final List<String> STORES = names(Family::stores);
    static final Keys KEYS = new Keys(Stream.concat(
                    Stream.of(PoolKeys.ALL, TlbSettings.KEYS), FAMILIES.stream().map(Family::keys))
            .<Key<?>>flatMap(List::stream)
            .toList());

    private Catalog() {}

    /** Returns {@code name} if it is one of {@code choices}. */
    static String require(String kind, String name, List<String> choices) {
        if (!choices.contains(name)) {
            throw new IllegalArgumentException(
                    "there is no " + kind + " named '" + name + "'; choose from " + String.join(", ", choices));
        }
        return name;
    }

    static Policy policy(String name, PoolSpec spec, PolicyView view) {
        return maker(Family::policies, name).apply(spec, view);
    }

    static Design reclaimer(String name, PoolSpec spec) {
        return maker(Family::reclaimers, name).apply(spec);
    }

    static Store store(String name, PoolSpec spec, Memory memory) {
        return maker(Family::stores, name).apply(spec, memory);
    }

    private static List<String> names(Function<Family, Map<String, ?>> kind) {
        return FAMILIES.stream()
                .flatMap(family -> kind.apply(family).keySet().stream())
                .sorted()
                .toList();
    }

    private static <T> T maker(Function<Family, Map<String, T>> kind, String name) {
        for (Family family : FAMILIES) {
            Map<String, T> makers = kind.apply(family);
            if (makers.containsKey(name)) {
                return Objects.requireNonNull(makers.get(name));
            }
        }
        throw new IllegalArgumentException("nothing built in is named '" + name + "'");
    }
}
