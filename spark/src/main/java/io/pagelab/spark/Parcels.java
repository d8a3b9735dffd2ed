package io.pagelab.spark;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.io.input.ClassLoaderObjectInputStream;
import org.apache.commons.lang3.SerializationUtils;

/** Tasks and results travel as bytes, since Spark's serializer is the user's choice and knows no plugin's classes. */
final class Parcels {
    private Parcels() {}

    static byte[] pack(List<?> items) {
        return SerializationUtils.serialize(new ArrayList<>(items));
    }

    /** With the calling thread's plugins. */
    static List<?> unpack(byte[] bytes) {
        ClassLoader loader = Thread.currentThread().getContextClassLoader();
        try (var in = new ClassLoaderObjectInputStream(loader, new ByteArrayInputStream(bytes))) {
            return (List<?>) in.readObject();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (ClassNotFoundException e) {
            throw new IllegalStateException("the driver and its executors have different classes", e);
        }
    }
}
