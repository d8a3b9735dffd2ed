package io.pagelab.hunt.step.search;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PoolBuilder;
import io.pagelab.hunt.step.turn.Scheduler;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a script works with in one run: at most one pool, a handle for each thread, and one race. */
public final class Scene {
    private static final String USUAL = "pageSize=64 policy=clock reclaimer=demand store=memory swapLimit=16KiB";

    private final Map<String, String> variant;
    private final Path scratch;
    private final Race race;
    private final Map<String, String> settings = new LinkedHashMap<>();
    private final Map<Thread, Handle> handles = new LinkedHashMap<>();
    private final List<Runnable> pinChecks = new ArrayList<>();
    private final List<Runnable> pageChecks = new ArrayList<>();
    private @Nullable PagePool pool;
    private boolean isClosed;

    Scene(Map<String, String> variant, Path scratch, Race race) {
        this.variant = variant;
        this.scratch = scratch;
        this.race = race;
    }

    /** Opens the pool, with {@code KEY=VALUE} settings between blanks, and then those of the variant. */
    public PagePool open(String own) {
        return open(own, _ -> {});
    }

    public PagePool open(String own, Consumer<PoolBuilder> more) {
        for (String setting : (USUAL + " " + own).split(" +", -1)) {
            int sign = setting.indexOf('=');
            settings.put(setting.substring(0, sign), setting.substring(sign + 1));
        }
        settings.putAll(variant);
        PoolBuilder builder = PagePool.builder().swapDirectory(scratch);
        settings.forEach(builder::set);
        more.accept(builder);
        pool = builder.open();
        return pool;
    }

    public PagePool pool() {
        return Objects.requireNonNull(pool, "the script has opened no pool");
    }

    /** Of the variant, and once the pool is open, all of its settings. */
    public Map<String, String> settings() {
        return settings.isEmpty() ? variant : settings;
    }

    /** The calling thread's. A party has its own before the race starts. */
    public Handle handle() {
        Handle handle = handles.get(Thread.currentThread());
        if (handle == null) {
            handle = pool().newHandle();
            handles.put(Thread.currentThread(), handle);
        }
        return handle;
    }

    /** Returns once all have ended. Any of them, or a daemon, may be stopped on the way. */
    public void race(Party... parties) {
        race.run(List.of(parties), this::equip);
    }

    /** Stops {@code subject}, which the daemons do not help, for as long as the others take. */
    public void freeze(Party subject, List<Party> others) {
        race.freeze(List.of(subject), others, this::equip);
    }

    /** Stops one of the pool's threads, in the work that is waiting for them, for as long as the others take. */
    public void freezeDaemon(List<Party> others) {
        race.freeze(List.of(), others, this::equip);
    }

    /** Keeps the pool's threads from their work until the race, even if the script waits. */
    public void holdDaemons() {
        Scheduler.current().holdDaemons(true);
    }

    /** Lets the other threads run. It takes no real time. */
    public void sleep(Duration time) {
        Scheduler.current().sleep(time.toNanos());
    }

    /** Closes the pool, which leaves nothing to check after the script. */
    public void close() {
        isClosed = true;
        pool().close();
    }

    /** Adds a check for after the script, while the parties' pins are still open. */
    public void checkPin(Runnable check) {
        pinChecks.add(check);
    }

    /** Adds a check for after the script, once the parties' handles are closed. */
    public void checkPages(Runnable check) {
        pageChecks.add(check);
    }

    void finish() {
        if (pool != null && !isClosed) {
            pinChecks.forEach(Runnable::run);
            pool.checkInvariants();
            handles.values().forEach(Handle::close);
            handles.clear();
            pageChecks.forEach(Runnable::run);
            pool.checkInvariants();
        }
    }

    private void equip() {
        if (pool != null) {
            handle();
        }
    }
}
