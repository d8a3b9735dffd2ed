package io.pagelab.testing;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PoolBuilder;
import io.pagelab.Region;
import java.util.List;

/** An application, given a server's URL. It lies outside the module's packages, so that it can run beside it. */
public final class SwapToEachStore {
    private SwapToEachStore() {}

    public static void main(String[] arguments) {
        PoolBuilder builder = PagePool.builder()
                .frames(8)
                .policy("lpet")
                .reclaimer("lpet")
                .set("redis.url", arguments[0])
                .set("redis.timeout", "30s");
        for (String store : List.of("memory", "redis")) {
            try (PagePool pool = builder.store(store).open();
                    Handle handle = pool.newHandle()) {
                Region region = pool.mapAnonymous(1 << 20);
                for (int page = 0; page < 32; page++) {
                    handle.putLong(region, page * 4096, 42);
                }
                IO.println(store + ": " + handle.getLong(region, 0));
            } catch (IllegalArgumentException refused) {
                IO.println(refused.getMessage());
            }
        }
    }
}
