package io.pagelab.bench.count;

import static java.lang.constant.ConstantDescs.CD_Object;
import static java.lang.constant.ConstantDescs.CD_boolean;
import static java.lang.constant.ConstantDescs.CD_int;
import static java.lang.constant.ConstantDescs.CD_long;
import static java.lang.constant.ConstantDescs.CD_void;

import java.lang.classfile.CodeBuilder;
import java.lang.classfile.CodeElement;
import java.lang.classfile.CodeTransform;
import java.lang.classfile.Opcode;
import java.lang.classfile.TypeKind;
import java.lang.classfile.instruction.ArrayLoadInstruction;
import java.lang.classfile.instruction.ArrayStoreInstruction;
import java.lang.classfile.instruction.FieldInstruction;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Puts a call of {@link Probes} before each access of one method to a field, an array, an atomic or a word of a segment,
 * and after each compare-and-set. Bulk copies and a {@code LongAdder}, which keeps threads apart itself, are not seen.
 */
final class Instrumenter implements CodeTransform {
    private static final ClassDesc PROBES = ClassDesc.of(Probes.class.getName());
    private static final ClassDesc SEGMENT = ClassDesc.of(MemorySegment.class.getName());
    private static final MethodTypeDesc ACCESS = MethodTypeDesc.of(CD_void, CD_Object, CD_long);
    private static final Pattern WRITING = Pattern.compile("(set|lazySet|compareAnd|weakCompareAnd|getAnd).*|.*AndGet");
    private static final Set<String> HOSTS = Set.of("PolicyHost", "PolicyView");
    private static final Set<String> QUESTIONS =
            Set.of("clearReferenced", "isReferenced", "takeUses", "isBusy", "isDirty");
    private static final int MOST_OPERANDS = 6;
    private static final int NO_POSITION = -1;

    /** Where the operands of an instruction wait while its probe runs. */
    private final int[] slots = new int[MOST_OPERANDS];

    private final boolean everyAccess;
    private List<TypeKind> operands = List.of();

    /** Without {@code everyAccess}, only compare-and-sets and a policy's questions are seen, at nearly full speed. */
    Instrumenter(boolean everyAccess) {
        this.everyAccess = everyAccess;
    }

    @Override
    public void atStart(CodeBuilder code) {
        Arrays.setAll(slots, _ -> code.allocateLocal(TypeKind.LONG));
    }

    @Override
    public void accept(CodeBuilder code, CodeElement element) {
        if (!everyAccess && !(element instanceof InvokeInstruction)) {
            code.with(element);
            return;
        }
        switch (element) {
            case FieldInstruction field
            when field.opcode() == Opcode.GETFIELD -> {
                spill(code, List.of(TypeKind.REFERENCE));
                access(code, "read", 0, NO_POSITION);
            }
            case FieldInstruction field
            when field.opcode() == Opcode.PUTFIELD -> {
                spill(code, List.of(TypeKind.REFERENCE, TypeKind.from(field.typeSymbol())));
                access(code, "write", 0, NO_POSITION);
            }
            case ArrayLoadInstruction _ -> {
                spill(code, List.of(TypeKind.REFERENCE, TypeKind.INT));
                access(code, "read", 0, 1);
            }
            case ArrayStoreInstruction store -> {
                spill(code, List.of(TypeKind.REFERENCE, TypeKind.INT, store.typeKind()));
                access(code, "write", 0, 1);
            }
            case InvokeInstruction call
            when call.opcode() == Opcode.INVOKEVIRTUAL || call.opcode() == Opcode.INVOKEINTERFACE -> {
                call(code, call);
                return;
            }
            default -> {}
        }
        code.with(element);
    }

    private void call(CodeBuilder code, InvokeInstruction call) {
        String owner = call.owner().asSymbol().displayName();
        String name = call.name().stringValue();
        if (owner.equals("Thread") && name.equals("threadId")) {
            code.invokestatic(
                    PROBES, name, MethodTypeDesc.of(CD_long, call.owner().asSymbol()));
            return;
        }
        List<ClassDesc> parameters = call.typeSymbol().parameterList();
        String kind = WRITING.matcher(name).matches() ? "write" : name.startsWith("get") ? "read" : "";
        if (!everyAccess && !name.contains("ompareAnd")) {
            kind = "";
        }
        boolean isHandle = owner.equals("VarHandle") || owner.endsWith("FieldUpdater");
        if (!kind.isEmpty()
                && isHandle
                && !parameters.isEmpty()
                && !parameters.getFirst().isPrimitive()) {
            spill(code, call);
            access(
                    code,
                    kind,
                    1,
                    parameters.getFirst().isArray() || parameters.getFirst().equals(SEGMENT) ? 2 : NO_POSITION);
        } else if (!kind.isEmpty() && !isHandle && owner.startsWith("Atomic")) {
            spill(code, call);
            access(code, kind, 0, owner.endsWith("Array") ? 1 : NO_POSITION);
        } else if (everyAccess && owner.equals("MemorySegment") && (name.equals("get") || name.equals("set"))) {
            spill(code, call);
            access(code, kind, 0, 2);
        } else {
            boolean looks = HOSTS.contains(owner) && QUESTIONS.contains(name);
            if (looks || (owner.equals("ReclaimPass") && name.equals("evict"))) {
                spill(code, call);
                code.iload(slots[operands.indexOf(TypeKind.INT)]);
                code.invokestatic(PROBES, looks ? "look" : "evict", MethodTypeDesc.of(CD_void, CD_int));
            }
            code.with(call);
            return;
        }
        code.with(call);
        countSwap(code, name, TypeKind.from(call.typeSymbol().returnType()));
    }

    private void countSwap(CodeBuilder code, String name, TypeKind result) {
        if (name.contains("ompareAndSet") && result == TypeKind.BOOLEAN) {
            code.dup().invokestatic(PROBES, "swapped", MethodTypeDesc.of(CD_void, CD_boolean));
        } else if (name.startsWith("compareAndExchange") && result != TypeKind.VOID) {
            ClassDesc type = result.asLoadable().upperBound();
            (result.slotSize() == 2 ? code.dup2() : code.dup())
                    .loadLocal(result.asLoadable(), slots[operands.size() - 2])
                    .invokestatic(PROBES, "exchanged", MethodTypeDesc.of(CD_void, type, type));
        }
    }

    private void spill(CodeBuilder code, InvokeInstruction call) {
        Stream<TypeKind> arguments = call.typeSymbol().parameterList().stream().map(TypeKind::from);
        spill(code, Stream.concat(Stream.of(TypeKind.REFERENCE), arguments).toList());
    }

    /** Copies the top of the stack to the slots. */
    private void spill(CodeBuilder code, List<TypeKind> kinds) {
        operands = kinds.stream().map(TypeKind::asLoadable).toList();
        for (int index = operands.size() - 1; index >= 0; index--) {
            code.storeLocal(operands.get(index), slots[index]);
        }
        for (int index = 0; index < operands.size(); index++) {
            code.loadLocal(operands.get(index), slots[index]);
        }
    }

    private void access(CodeBuilder code, String probe, int target, int position) {
        code.aload(slots[target]);
        if (position == NO_POSITION) {
            code.lconst_0();
        } else {
            code.loadLocal(operands.get(position), slots[position]).conversion(operands.get(position), TypeKind.LONG);
        }
        code.invokestatic(PROBES, probe, ACCESS);
    }
}
