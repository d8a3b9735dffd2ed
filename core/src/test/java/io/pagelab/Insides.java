package io.pagelab;

import io.pagelab.pool.Engine;
import io.pagelab.space.Mapping;

/** Lets the tests of other packages look behind the API. */
public final class Insides {
    private Insides() {}

    public static Engine of(PagePool pool) {
        return pool.engine;
    }

    public static Mapping of(Region region) {
        return region.mapping;
    }
}
