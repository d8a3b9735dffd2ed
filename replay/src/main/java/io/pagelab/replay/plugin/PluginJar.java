package io.pagelab.replay.plugin;

import io.pagelab.PagePool;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.spi.PolicyProvider;
import io.pagelab.spi.StoreProvider;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.Set;
import java.util.jar.JarFile;
import java.util.stream.Stream;

/** The classes of one plugin. Each jar has a loader of its own, so that a message can name the one at fault. */
final class PluginJar extends URLClassLoader {
    private static final List<String> SERVICE_FILES = Stream.of(PolicyProvider.class, StoreProvider.class)
            .map(service -> "META-INF/services/" + service.getName())
            .toList();

    private final Path file;
    private List<String> policies = List.of();

    private PluginJar(Path file, ClassLoader parent) throws IOException {
        super(new URL[] {file.toUri().toURL()}, parent);
        this.file = file;
    }

    /** Returns the real path of a jar that declares a provider. */
    static Path check(Path jar) {
        if (!Files.isRegularFile(jar)) {
            throw refused(jar, Files.exists(jar) ? "not a file; a plugin is a jar" : "no such file");
        }
        if (!Files.isReadable(jar)) {
            throw refused(jar, "permission denied");
        }
        try (JarFile contents = new JarFile(jar.toFile())) {
            if (SERVICE_FILES.stream().allMatch(name -> contents.getEntry(name) == null)) {
                throw refused(jar, "no provider in it: it has neither " + String.join(" nor ", SERVICE_FILES));
            }
            contents.getManifest(); // A class loader would take a damaged one for a missing class.
            return jar.toRealPath();
        } catch (IOException e) {
            throw refused(jar, "not a jar, or a damaged one (" + e.getMessage() + ")");
        }
    }

    /** Puts the jar on top of the thread's context class loader, where it stays even if it is refused. */
    static void install(Path jar, Path file) throws IOException {
        List<String> policiesBefore = PagePool.policies();
        List<String> storesBefore = PagePool.stores();
        Thread thread = Thread.currentThread();
        PluginJar loader = new PluginJar(file, thread.getContextClassLoader());
        thread.setContextClassLoader(loader);
        try {
            loader.policies = PagePool.policies().stream()
                    .filter(name -> !policiesBefore.contains(name))
                    .toList();
            if (PagePool.stores().equals(storesBefore) && loader.policies.isEmpty()) {
                throw refused(jar, "no provider in it: its service files list no class, or only those of another jar");
            }
        } catch (ServiceConfigurationError | LinkageError | SecurityException e) {
            throw refused(jar, describe(e));
        }
    }

    Path file() {
        return file;
    }

    List<String> policies() {
        return policies;
    }

    /** The news is at the end of the chain of causes, and the provider's name at its start. */
    private static String describe(Throwable failure) {
        Set<Throwable> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        Throwable root = failure;
        while (root.getCause() != null && seen.add(root)) {
            root = root.getCause();
        }
        String summary = failure instanceof ServiceConfigurationError
                ? String.valueOf(failure.getMessage()).replaceFirst("^io\\.pagelab\\.spi\\.\\w+: ", "")
                : "a provider cannot be loaded";
        return switch (root) {
            case UnsupportedClassVersionError version -> describe(version);
            case ClassNotFoundException missing -> summary + ": it needs the class " + missing.getMessage();
            case NoSuchMethodException _ -> summary + "; a provider is a public class with such a constructor";
            case ServiceConfigurationError _
            when summary.contains(": Illegal ") ->
                summary + "; a service file has a class name on each line, in UTF-8 without a byte-order mark";
            case ServiceConfigurationError _ -> summary;
            default -> summary + ": " + root;
        };
    }

    private static String describe(UnsupportedClassVersionError error) {
        String message = String.valueOf(error.getMessage());
        int release = Runtime.version().feature();
        int versionAt = message.indexOf(" has been compiled by a more recent version");
        return versionAt < 0
                ? message
                : message.substring(0, versionAt).replace('/', '.') + " is compiled for a newer Java than " + release
                        + "; build it with --release " + release;
    }

    static BadInputException refused(Path jar, String cause) {
        return new BadInputException("plugin " + jar + ": " + cause);
    }
}
