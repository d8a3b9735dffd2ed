package io.pagelab.hunt.torture;

import io.pagelab.config.Config;
import io.pagelab.config.Key;
import io.pagelab.memory.NativeMemory;
import io.pagelab.redis.RedisSettings;
import io.pagelab.redis.RedisStores;
import io.pagelab.spi.Store;
import io.pagelab.spi.StoreProvider;
import io.pagelab.store.FileAccess;
import io.pagelab.store.FileStore;
import io.pagelab.store.MemoryStore;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.ServiceLoader;

/** Opens the real stores, with the weather's faults in front of them and short transfers behind. */
final class Stores {
    static final String REDIS = "redis";

    private static final int MOST_SWAP_PAGES = 1 << 20;

    private final Plan plan;
    private final Weather weather;
    private final Path folder;

    Stores(Plan plan, Weather weather, Path folder) {
        this.plan = plan;
        this.weather = weather;
        this.folder = folder;
    }

    Store swap(int pageSize) {
        var memory = new NativeMemory();
        try {
            return FaultyStore.over(realSwap(pageSize, memory), weather, memory::close);
        } catch (IOException failure) {
            memory.close();
            throw new UncheckedIOException(failure);
        }
    }

    Disk disk(Path file, List<Page> pages) throws IOException {
        int pageSize = plan.pageSize();
        FileAccess access = fileAccess();
        FileStore real = shortened(FileStore.open(file, (long) pages.size() * pageSize, pageSize, access), access);
        return new Disk(real, weather, pages, pageSize);
    }

    private Store realSwap(int pageSize, NativeMemory memory) throws IOException {
        return switch (plan.store()) {
            case "file", "mapped" -> shortened(FileStore.scratch(folder, pageSize, fileAccess()), fileAccess());
            case "memory" -> new MemoryStore(memory, pageSize, MOST_SWAP_PAGES);
            case REDIS -> RedisStores.open(redisConfig(), pageSize, memory);
            default -> provider().open(pageSize, folder);
        };
    }

    /** Only a channel's transfers can be cut short. A direct call that comes back short is left to the channel too. */
    private FileAccess fileAccess() {
        if (plan.store().equals("mapped")) {
            return FileAccess.MAPPING;
        }
        boolean cutsShort =
                plan.faults().contains(Fault.SHORT_READ) || plan.faults().contains(Fault.SHORT_WRITE);
        return cutsShort ? FileAccess.CHANNEL : FileAccess.DIRECT;
    }

    private FileStore shortened(FileStore store, FileAccess access) {
        return access == FileAccess.CHANNEL ? ShortChannel.install(store, weather) : store;
    }

    private Config redisConfig() {
        Config config = Config.EMPTY;
        for (Key<?> key : RedisSettings.KEYS) {
            String text = plan.settings().get(key.name());
            config = text == null ? config : config.withText(key, text);
        }
        return config;
    }

    private StoreProvider provider() {
        return ServiceLoader.load(StoreProvider.class).stream()
                .map(ServiceLoader.Provider::get)
                .filter(provider -> provider.name().equals(plan.store()))
                .findFirst()
                .orElseThrow(() -> new LinkageError("the torture run cannot wrap the store " + plan.store()));
    }
}
