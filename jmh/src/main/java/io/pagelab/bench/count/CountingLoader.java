package io.pagelab.bench.count;

import static java.util.Objects.requireNonNull;

import io.pagelab.PagePool;
import java.io.IOException;
import java.io.InputStream;
import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassHierarchyResolver;
import java.lang.classfile.ClassTransform;
import java.lang.classfile.CodeTransform;
import java.net.URL;

/** Loads core a second time, {@link Instrumenter instrumented}, and {@link PoolTrials} to drive it. */
final class CountingLoader extends ClassLoader {
    private static final ClassLoader SHIPPED = PagePool.class.getClassLoader();
    private static final String CORE = rootOf(PagePool.class.getName());

    private final ClassFile classFiles = ClassFile.of(ClassFile.ClassHierarchyResolverOption.of(
            ClassHierarchyResolver.ofResourceParsing(SHIPPED).cached()));

    private final boolean everyAccess;

    private CountingLoader(boolean everyAccess) {
        super("counted", CountingLoader.class.getClassLoader());
        this.everyAccess = everyAccess;
    }

    static Trials newTrials(boolean everyAccess) {
        try {
            Class<?> trials = new CountingLoader(everyAccess).loadClass(PoolTrials.class.getName());
            return (Trials) trials.getConstructor().newInstance();
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("cannot load the counted copy of the pool", e);
        }
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        boolean isDriver = name.startsWith(PoolTrials.class.getName());
        if (!isDriver && !(name.startsWith("io.pagelab.") && rootOf(name).equals(CORE))) {
            return super.loadClass(name, resolve);
        }
        synchronized (getClassLoadingLock(name)) {
            Class<?> loaded = findLoadedClass(name);
            if (loaded != null) {
                return loaded;
            }
            try (InputStream in = requireNonNull(SHIPPED.getResourceAsStream(fileOf(name)))) {
                byte[] bytes = isDriver ? in.readAllBytes() : instrumented(in.readAllBytes());
                return defineClass(name, bytes, 0, bytes.length);
            } catch (IOException e) {
                throw new ClassNotFoundException(name, e);
            }
        }
    }

    /** A constructor may not pass its object on yet, and no other core can hold that. */
    private byte[] instrumented(byte[] bytes) {
        return classFiles.transformClass(
                classFiles.parse(bytes),
                ClassTransform.transformingMethodBodies(
                        method -> !method.methodName().stringValue().startsWith("<"),
                        CodeTransform.ofStateful(() -> new Instrumenter(everyAccess))));
    }

    /** The jar or folder that holds the class; empty if there is none. */
    private static String rootOf(String name) {
        URL file = SHIPPED.getResource(fileOf(name));
        return file == null ? "" : file.toString().substring(0, file.toString().lastIndexOf("io/pagelab/"));
    }

    private static String fileOf(String name) {
        return name.replace('.', '/') + ".class";
    }
}
