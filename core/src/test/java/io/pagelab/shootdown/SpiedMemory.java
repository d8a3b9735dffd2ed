package io.pagelab.shootdown;

import io.pagelab.memory.Longs;
import io.pagelab.memory.Memory;
import io.pagelab.memory.NativeMemory;
import java.lang.foreign.MemorySegment;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;

/** Native memory that lets a test stop a thread just after it has read an entry. */
final class SpiedMemory extends Memory {
    volatile Runnable afterVolatileRead = () -> {};

    private final NativeMemory memory = new NativeMemory();

    @Override
    public MemorySegment pages(long bytes) {
        return memory.pages(bytes);
    }

    @Override
    protected MemorySegment allocateWords(long bytes) {
        return memory.words(bytes);
    }

    @Override
    protected Longs allocateLongs(long count) {
        Longs longs = memory.longs(count);
        return (Longs) Proxy.newProxyInstance(
                Longs.class.getClassLoader(), new Class<?>[] {Longs.class}, (_, method, arguments) -> {
                    try {
                        return method.invoke(longs, arguments);
                    } catch (InvocationTargetException failed) {
                        throw failed.getCause();
                    } finally {
                        if (method.getName().equals("getVolatile")) {
                            afterVolatileRead.run();
                        }
                    }
                });
    }

    @Override
    public void close() {
        memory.close();
    }
}
