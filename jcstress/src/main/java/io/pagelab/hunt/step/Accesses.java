package io.pagelab.hunt.step;

import io.pagelab.hunt.step.turn.Step;
import java.lang.classfile.ClassFile;
import java.lang.classfile.CodeElement;
import java.lang.classfile.Opcode;
import java.lang.classfile.instruction.FieldInstruction;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.reflect.AccessFlag;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Tells which instructions are steps, by what they call or touch. It knows no class of the pool but the store's
 * interface. Plain fields and arrays are not steps: the pool shares them only under a step that orders them.
 */
final class Accesses {
    private static final Pattern SHARED_METHODS = Pattern.compile(String.join(
            "|",
            "java/lang/invoke/VarHandle\\.(get|set|compareAnd|weakCompareAnd).*",
            "java/util/concurrent/(atomic/|locks/|Concurrent).*\\.\\w+",
            "java/lang/foreign/MemorySegment\\.(get|set|copy|fill|mismatch).*",
            "java/nio/ByteBuffer\\.(get|put).*",
            "io/pagelab/spi/Store\\.(read|write|sync|close)"));

    private final Function<String, Optional<byte[]>> classes;
    private final Map<String, Boolean> isShared = new HashMap<>();
    private final Map<String, Set<String>> volatileFields = new HashMap<>();

    /** @param name what the step is called in a finding */
    record Access(Step.Kind kind, String name) {}

    /** {@code classes} finds a class file by its internal name. */
    Accesses(Function<String, Optional<byte[]>> classes) {
        this.classes = classes;
    }

    Optional<Access> of(CodeElement element) {
        return switch (element) {
            case InvokeInstruction call ->
                ofCall(call.owner().asInternalName(), call.name().stringValue());
            case FieldInstruction field -> ofField(field);
            default -> Optional.empty();
        };
    }

    private Optional<Access> ofCall(String owner, String method) {
        if (!isShared.computeIfAbsent(
                owner + "." + method, call -> SHARED_METHODS.matcher(call).matches())) {
            return Optional.empty();
        }
        return Optional.of(new Access(kindOf(owner, method), method));
    }

    private static Step.Kind kindOf(String owner, String method) {
        if (method.equals(owner.startsWith("java/util/concurrent/atomic/") ? "set" : "setVolatile")) {
            return Step.Kind.VOLATILE_WRITE;
        }
        return method.startsWith("get") && !method.startsWith("getAnd") ? Step.Kind.READ : Step.Kind.OTHER;
    }

    private Optional<Access> ofField(FieldInstruction field) {
        String owner = field.owner().asInternalName();
        String name = field.name().stringValue();
        if (!owner.startsWith("io/pagelab/")
                || !volatileFields
                        .computeIfAbsent(owner, this::volatileFieldsOf)
                        .contains(name)) {
            return Optional.empty();
        }
        boolean writes = field.opcode() == Opcode.PUTFIELD || field.opcode() == Opcode.PUTSTATIC;
        return Optional.of(
                writes
                        ? new Access(Step.Kind.VOLATILE_WRITE, "set " + name)
                        : new Access(Step.Kind.READ, "get " + name));
    }

    private Set<String> volatileFieldsOf(String owner) {
        return classes.apply(owner).stream()
                .flatMap(bytes -> ClassFile.of().parse(bytes).fields().stream())
                .filter(field -> field.flags().has(AccessFlag.VOLATILE))
                .map(field -> field.fieldName().stringValue())
                .collect(Collectors.toSet());
    }
}
