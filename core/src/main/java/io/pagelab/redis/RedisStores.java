package io.pagelab.redis;

import io.pagelab.config.Config;
import io.pagelab.error.StoreException;
import io.pagelab.memory.Memory;
import io.pagelab.store.Failures;
import io.pagelab.store.RemoteStore;
import java.io.IOException;

/** Opens the {@code redis} store, once it is sure that Jedis is there. */
public final class RedisStores {
    private RedisStores() {}

    /**
     * The store must be closed before {@code memory}.
     *
     * @throws IllegalArgumentException if the settings are unfit, or Jedis is missing
     * @throws StoreException if the server cannot be reached, or will not take this user's pages
     */
    public static RemoteStore open(Config config, int pageSize, Memory memory) {
        var settings = new RedisSettings(config);
        try {
            Class<?> jedis = Class.forName("redis.clients.jedis.Connection");
            RedisStores.class.getModule().addReads(jedis.getModule()); // It may be on the class path, and we not.
            return RedisStore.open(settings, pageSize, memory);
        } catch (ClassNotFoundException | NoClassDefFoundError missing) {
            throw new IllegalArgumentException(
                    "the redis store needs Jedis: add the dependency redis.clients:jedis:8.0.2, and on the module path"
                            + " also --add-modules redis.clients.jedis",
                    missing);
        } catch (IOException failure) {
            throw Failures.cannot("open " + nameOf(settings), failure);
        }
    }

    static String nameOf(RedisSettings settings) {
        return "the Redis store at " + settings.url();
    }
}
