package io.pagelab.hunt.step;

import io.pagelab.hunt.step.turn.StandIns;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.CodeElement;
import java.lang.classfile.Opcode;
import java.lang.classfile.instruction.InvokeDynamicInstruction;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.constant.ClassDesc;
import java.lang.constant.ConstantDesc;
import java.lang.constant.DirectMethodHandleDesc;
import java.lang.constant.DynamicCallSiteDesc;
import java.lang.constant.MethodHandleDesc;
import java.lang.constant.MethodTypeDesc;
import java.lang.invoke.MethodType;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.Collectors;

/** Sends calls of the JDK's clock, threads and locks to their {@link StandIns}. */
final class Redirects {
    private static final ClassDesc STAND_INS = ClassDesc.of(StandIns.class.getName());

    /** The type of an instance method starts with its receiver. */
    private record Target(ClassDesc owner, String name, MethodTypeDesc type) {}

    private static final Set<Target> REPLACED = Arrays.stream(StandIns.class.getMethods())
            .filter(method -> method.isAnnotationPresent(StandIns.For.class))
            .map(method -> new Target(
                    ClassDesc.of(
                            method.getAnnotation(StandIns.For.class).value().getName()),
                    method.getName(),
                    MethodType.methodType(method.getReturnType(), method.getParameterTypes())
                            .describeConstable()
                            .orElseThrow()))
            .collect(Collectors.toSet());

    private static final Set<String> NAMES = REPLACED.stream().map(Target::name).collect(Collectors.toSet());

    private Redirects() {}

    /** Writes the instruction, or the one that takes its place. */
    static void write(CodeBuilder code, CodeElement element) {
        switch (element) {
            case InvokeInstruction call when NAMES.contains(call.name().stringValue()) -> write(code, call);
            case InvokeDynamicInstruction site
            when site.bootstrapArgs().stream().anyMatch(Redirects::isReplaced) ->
                code.invokedynamic(DynamicCallSiteDesc.of(
                        site.bootstrapMethod(),
                        site.name().stringValue(),
                        site.typeSymbol(),
                        site.bootstrapArgs().stream().map(Redirects::replace).toArray(ConstantDesc[]::new)));
            default -> code.with(element);
        }
    }

    private static void write(CodeBuilder code, InvokeInstruction call) {
        ClassDesc owner = call.owner().asSymbol();
        MethodTypeDesc type = call.opcode() == Opcode.INVOKESTATIC
                ? call.typeSymbol()
                : call.typeSymbol().insertParameterTypes(0, owner);
        if (REPLACED.contains(new Target(owner, call.name().stringValue(), type))) {
            code.invokestatic(STAND_INS, call.name().stringValue(), type);
        } else {
            code.with(call);
        }
    }

    /** A method reference, such as {@code System::nanoTime}, is a constant and no call. */
    private static boolean isReplaced(ConstantDesc constant) {
        return constant instanceof DirectMethodHandleDesc handle
                && REPLACED.contains(new Target(handle.owner(), handle.methodName(), handle.invocationType()));
    }

    private static ConstantDesc replace(ConstantDesc constant) {
        return constant instanceof DirectMethodHandleDesc handle && isReplaced(handle)
                ? MethodHandleDesc.ofMethod(
                        DirectMethodHandleDesc.Kind.STATIC, STAND_INS, handle.methodName(), handle.invocationType())
                : constant;
    }
}
