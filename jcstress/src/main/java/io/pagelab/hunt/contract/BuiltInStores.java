package io.pagelab.hunt.contract;

import io.pagelab.config.Config;
import io.pagelab.hunt.check.CannotRunHere;
import io.pagelab.hunt.check.Check;
import io.pagelab.hunt.check.Effort;
import io.pagelab.hunt.check.Method;
import io.pagelab.hunt.check.Outcome;
import io.pagelab.hunt.contract.StoreContract.Opener;
import io.pagelab.memory.Memory;
import io.pagelab.memory.NativeMemory;
import io.pagelab.redis.RedisSettings;
import io.pagelab.redis.RedisStores;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.input.ConfigFile;
import io.pagelab.replay.remote.LocalRedis;
import io.pagelab.store.FileAccess;
import io.pagelab.store.FileStore;
import io.pagelab.store.MemoryStore;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The contract checks of core's stores, with each way of reaching a file. */
final class BuiltInStores {
    private BuiltInStores() {}

    static List<Check> checks() {
        List<Check> checks = new ArrayList<>();
        for (FileAccess access : FileAccess.values()) {
            String way = access.name().toLowerCase(Locale.ROOT);
            Opener file = (size, folder) -> FileStore.open(
                    Files.createTempFile(folder, "pages", null), (long) StoreContract.PAGES * size, size, access);
            Opener swap = (size, folder) -> FileStore.scratch(folder, size, access);
            checks.add(check("file-by-" + way, file));
            checks.add(check("swap-by-" + way, swap));
        }
        checks.add(new WithMemory(
                "memory",
                (memory, effort) -> check("memory", (size, _) -> new MemoryStore(memory, size, StoreContract.PAGES))
                        .run(effort)));
        checks.add(new WithMemory("redis", BuiltInStores::redis));
        return checks;
    }

    private static Outcome redis(Memory memory, Effort effort) throws Exception {
        try (LocalRedis server = startRedis()) {
            Config config = ConfigFile.NONE
                    .with("redis.url", server.url())
                    .with("redis.timeout", "30s")
                    .of(RedisSettings.KEYS);
            return check("redis", (size, _) -> RedisStores.open(config, size, memory))
                    .run(effort);
        }
    }

    private static LocalRedis startRedis() throws CannotRunHere {
        try {
            return LocalRedis.start();
        } catch (BadInputException missing) {
            throw new CannotRunHere("there is no redis-server on the PATH", missing);
        }
    }

    private static Check check(String name, Opener opener) {
        return ContractChecks.store(name, opener, true);
    }

    /** The check of a store that needs native memory for as long as it runs. */
    private record WithMemory(String store, Body body) implements Check {
        interface Body {
            Outcome run(Memory memory, Effort effort) throws Exception;
        }

        @Override
        public String name() {
            return Method.CONTRACT.check("store-" + store);
        }

        @Override
        public Outcome run(Effort effort) throws Exception {
            try (Memory memory = new NativeMemory()) {
                return body.run(memory, effort);
            }
        }
    }
}
