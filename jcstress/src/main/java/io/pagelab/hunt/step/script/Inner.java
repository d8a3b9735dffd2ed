package io.pagelab.hunt.step.script;

import io.pagelab.PagePool;
import io.pagelab.Region;
import io.pagelab.access.AccessParts;
import io.pagelab.pool.Engine;
import io.pagelab.space.Mapping;
import io.pagelab.spi.PolicyHost;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.stream.Stream;

/** An object of core that is private to its package, so that core need open nothing for a script. */
record Inner(Object target) {
    static AccessParts partsOf(PagePool pool) {
        return engineOf(pool).parts();
    }

    static Mapping mappingOf(Region region) {
        return (Mapping) new Inner(region).field("mapping").target;
    }

    static PolicyHost hostOf(PagePool pool) {
        return engineOf(pool).view();
    }

    /** {@code type} is named from below {@code io.pagelab}. */
    static Inner make(String type, Object... arguments) {
        return new Inner(reflect(() -> {
            Constructor<?>[] all = Class.forName("io.pagelab." + type).getDeclaredConstructors();
            return opened(Stream.of(all), type, arguments).newInstance(arguments);
        }));
    }

    Inner field(String name) {
        return new Inner(reflect(() -> {
            Field field = target.getClass().getDeclaredField(name);
            field.setAccessible(true);
            return field.get(target);
        }));
    }

    Object call(String name, Object... arguments) {
        Stream<Method> named = Stream.of(target.getClass().getDeclaredMethods())
                .filter(method -> method.getName().equals(name));
        return reflect(() -> opened(named, name, arguments).invoke(target, arguments));
    }

    boolean test(String name, Object... arguments) {
        return (boolean) call(name, arguments);
    }

    long number(String name, Object... arguments) {
        return ((Number) call(name, arguments)).longValue();
    }

    private interface Reflection {
        Object run() throws ReflectiveOperationException;
    }

    private static Engine engineOf(PagePool pool) {
        return (Engine) new Inner(pool).field("engine").target;
    }

    private static <T extends Executable> T opened(Stream<T> overloads, String name, Object[] arguments)
            throws NoSuchMethodException {
        T chosen = overloads
                .filter(each -> each.getParameterCount() == arguments.length)
                .findAny()
                .orElseThrow(() -> new NoSuchMethodException(name));
        chosen.setAccessible(true);
        return chosen;
    }

    private static Object reflect(Reflection reflection) {
        try {
            return reflection.run();
        } catch (InvocationTargetException thrown) {
            if (thrown.getCause() instanceof Error error) {
                throw error;
            }
            throw thrown.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(thrown);
        } catch (ReflectiveOperationException missing) {
            throw new LinkageError("the script no longer fits core", missing);
        }
    }
}
