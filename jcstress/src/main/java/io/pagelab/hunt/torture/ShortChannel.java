package io.pagelab.hunt.torture;

import io.pagelab.store.FileStore;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.commons.io.channels.FilterFileChannel;

/** Goes between a file store and its system calls, and cuts some of them short, so that the store's own loop must go on. */
final class ShortChannel extends FilterFileChannel {
    private static final int PERIOD = 4;

    private final Weather weather;

    private ShortChannel(FileChannel real, Weather weather) {
        super(real);
        this.weather = weather;
    }

    /** The shipped store has no hook for this, so its channel is replaced by reflection, before it is shared. */
    static FileStore install(FileStore store, Weather weather) {
        try {
            if (!replaceChannel(store, weather)) {
                throw new NoSuchFieldException("it has no FileChannel");
            }
            return store;
        } catch (ReflectiveOperationException failure) {
            throw new LinkageError("cannot shorten the transfers of " + store, failure);
        }
    }

    @Override
    public int read(ByteBuffer into, long position) throws IOException {
        int limit = into.limit();
        try {
            return super.read(shorten(into, Fault.SHORT_READ), position);
        } finally {
            into.limit(limit);
        }
    }

    @Override
    public int write(ByteBuffer from, long position) throws IOException {
        int limit = from.limit();
        try {
            return super.write(shorten(from, Fault.SHORT_WRITE), position);
        } finally {
            from.limit(limit);
        }
    }

    private ByteBuffer shorten(ByteBuffer buffer, Fault fault) {
        return buffer.remaining() > 1 && weather.strikes(fault, PERIOD)
                ? buffer.limit(buffer.position() + ThreadLocalRandom.current().nextInt(1, buffer.remaining()))
                : buffer;
    }

    private static boolean replaceChannel(Object holder, Weather weather) throws IllegalAccessException {
        for (Field field : holder.getClass().getDeclaredFields()) {
            if (Modifier.isStatic(field.getModifiers())) {
                continue;
            }
            field.setAccessible(true);
            Object value = field.get(holder);
            if (value instanceof FileChannel channel) {
                field.set(holder, new ShortChannel(channel, weather));
                return true;
            }
            boolean isPart =
                    value != null && value.getClass().getPackageName().equals(FileStore.class.getPackageName());
            if (isPart && replaceChannel(value, weather)) {
                return true;
            }
        }
        return false;
    }
}
