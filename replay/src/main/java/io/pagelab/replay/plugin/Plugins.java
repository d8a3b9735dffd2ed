package io.pagelab.replay.plugin;

import io.pagelab.PoolStatistics;
import io.pagelab.replay.input.BadInputException;
import java.io.Closeable;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Users' jars, made the context class loader of one thread and of the threads that it starts. That is where the pool
 * looks for providers, so their names then work wherever a built-in one does. The same thread installs and closes.
 */
public final class Plugins implements Closeable {
    private final ClassLoader before = Thread.currentThread().getContextClassLoader();
    private final PrintStream standardOutput = System.out;

    private Plugins() {}

    /**
     * A jar sees the classes of those before it. One that is named twice counts once. What plugins print goes to
     * standard error, so that it cannot spoil the results.
     *
     * @throws BadInputException naming the first jar that cannot be used, and why
     */
    public static Plugins install(List<Path> jars) throws IOException {
        Plugins plugins = new Plugins();
        try {
            for (Path jar : jars) {
                System.setOut(System.err);
                Path file = PluginJar.check(jar);
                if (!jars().contains(file)) {
                    PluginJar.install(jar, file);
                }
            }
            return plugins;
        } catch (IOException | RuntimeException e) {
            plugins.close();
            throw e;
        }
    }

    /** The calling thread's jars, in order and with absolute paths, for another JVM to install. */
    public static List<Path> jars() {
        return installed().stream().map(PluginJar::file).toList();
    }

    /** The policies that those jars add. */
    public static List<String> policies() {
        return installed().stream().flatMap(jar -> jar.policies().stream()).toList();
    }

    /** Throws if one of those jars gives a policy the name that already belongs to {@code owner}. */
    public static void requireUnused(String name, String owner) {
        for (PluginJar jar : installed()) {
            if (jar.policies().contains(name)) {
                throw PluginJar.refused(jar.file(), "it names a policy '" + name + "', as does " + owner);
            }
        }
    }

    /** The evictions that a policy was asked for: all but those behind a long scan. */
    public static long victimsSought(PoolStatistics counts) {
        return counts.evictions() - counts.mechanismCounters().getOrDefault("droppedBehind", 0L);
    }

    /** Throws if a plugin's policy left every victim to the pool, so that its figures would be those of the sweep. */
    public static void requireOwnVictims(String policy, long victimsSought, long fallbackEvictions) {
        if (victimsSought > 0
                && fallbackEvictions == victimsSought
                && policies().contains(policy)) {
            throw new IllegalStateException(
                    "the policy never found a victim, so the pool's own sweep chose all " + victimsSought);
        }
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public void close() throws IOException {
        System.setOut(standardOutput);
        Thread thread = Thread.currentThread();
        while (thread.getContextClassLoader() instanceof PluginJar jar && jar != before) {
            thread.setContextClassLoader(jar.getParent());
            jar.close();
        }
    }

    private static List<PluginJar> installed() {
        List<PluginJar> jars = new ArrayList<>();
        ClassLoader loader = Thread.currentThread().getContextClassLoader();
        for (; loader instanceof PluginJar jar; loader = jar.getParent()) {
            jars.addFirst(jar);
        }
        return jars;
    }
}
