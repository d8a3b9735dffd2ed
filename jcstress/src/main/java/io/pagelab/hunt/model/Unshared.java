package io.pagelab.hunt.model;

import static java.util.stream.Collectors.toUnmodifiableSet;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassModel;
import java.lang.classfile.constantpool.MemberRefEntry;
import java.lang.reflect.AccessFlag;
import java.util.Set;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/**
 * Classes whose fields are one thread's, or never change. They make most of a fault's accesses, and a switch at one of
 * those is no different from a switch at the next shared one. What they call is traced as usual.
 */
final class Unshared {
    private static final Set<String> TYPES = Stream.of(
                    "access.PageWait",
                    "evict.Scan",
                    "evict.WriteFailures",
                    "frame.FrameBuffers",
                    "memory.Patience",
                    "space.Areas",
                    "tlb.Asids",
                    "tlb.Tlb",
                    "worker.Gather",
                    "worker.HeldPins")
            .map(name -> "io.pagelab." + name)
            .filter(Unshared::looksUnshared)
            .collect(toUnmodifiableSet());

    private Unshared() {}

    static boolean contains(String type) {
        return TYPES.contains(type);
    }

    /** So that a class which gains a volatile field or an atomic access drops out, and is not passed unchecked. */
    static boolean looksUnshared(String type) {
        try (InputStream file = ClassLoader.getSystemResourceAsStream(type.replace('.', '/') + ".class")) {
            if (file == null) {
                return false;
            }
            ClassModel model = ClassFile.of().parse(file.readAllBytes());
            return model.fields().stream().noneMatch(field -> field.flags().has(AccessFlag.VOLATILE))
                    && StreamSupport.stream(model.constantPool().spliterator(), false)
                            .noneMatch(entry -> entry instanceof MemberRefEntry member && isAccess(member));
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
    }

    private static boolean isAccess(MemberRefEntry member) {
        return Steps.isAccess(
                member.owner().asInternalName().replace('/', '.'), member.name().stringValue());
    }
}
