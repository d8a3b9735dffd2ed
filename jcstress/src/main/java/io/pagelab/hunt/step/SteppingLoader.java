package io.pagelab.hunt.step;

import io.pagelab.hunt.check.Check;
import io.pagelab.hunt.step.script.Scripts;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.classfile.ClassHierarchyResolver;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Loads a second copy of what is on the class path, in which {@link Weaver} has marked the steps of the pool and of the
 * scripts. So it runs whichever core stands first on that path. Only the JDK and the types of a check are shared.
 */
final class SteppingLoader extends ClassLoader {
    /** One for the JVM, so that each class is woven and compiled once. */
    static final SteppingLoader INSTANCE = new SteppingLoader(SteppingLoader.class.getClassLoader());

    private static final String OURS = "io.pagelab.";
    private static final String HUNT = "io.pagelab.hunt.";

    private final Weaver weaver;

    private SteppingLoader(ClassLoader parent) {
        super("stepping", parent);
        weaver = new Weaver(this::bytesOf, ClassHierarchyResolver.ofResourceParsing(parent));
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        if (name.startsWith(Check.class.getPackageName() + ".")) {
            return getParent().loadClass(name);
        }
        synchronized (getClassLoadingLock(name)) {
            Class<?> loaded = findLoadedClass(name);
            if (loaded != null) {
                return loaded;
            }
            Class<?> ofJdk = name.startsWith(OURS) ? null : ofJdk(name);
            return ofJdk != null ? ofJdk : findClass(name);
        }
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
        byte[] plain = bytesOf(name.replace('.', '/')).orElseThrow(() -> new ClassNotFoundException(name));
        byte[] bytes = hasSteps(name) ? weaver.weave(plain) : plain;
        return defineClass(name, bytes, 0, bytes.length);
    }

    /** The pool's log has none: it goes by real time and by what other pools did, so no schedule would repeat. */
    private static boolean hasSteps(String name) {
        if (name.startsWith(OURS + "monitor.")) {
            return false;
        }
        return name.startsWith(HUNT) ? name.startsWith(Scripts.class.getPackageName() + ".") : name.startsWith(OURS);
    }

    private static @Nullable Class<?> ofJdk(String name) {
        try {
            return getPlatformClassLoader().loadClass(name);
        } catch (ClassNotFoundException notOfJdk) {
            return null;
        }
    }

    private Optional<byte[]> bytesOf(String internalName) {
        try (InputStream in = getParent().getResourceAsStream(internalName + ".class")) {
            return in == null ? Optional.empty() : Optional.of(in.readAllBytes());
        } catch (IOException failure) {
            throw new UncheckedIOException("cannot read the class " + internalName, failure);
        }
    }
}
