package io.pagelab.hunt.step;

import static java.lang.constant.ConstantDescs.CD_String;
import static java.lang.constant.ConstantDescs.CD_long;
import static java.lang.constant.ConstantDescs.CD_void;

import io.pagelab.hunt.step.turn.Step;
import io.pagelab.hunt.step.turn.Steps;
import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassHierarchyResolver;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.CodeElement;
import java.lang.classfile.CodeTransform;
import java.lang.classfile.MethodModel;
import java.lang.classfile.MethodTransform;
import java.lang.classfile.Opcode;
import java.lang.classfile.TypeKind;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.classfile.instruction.MonitorInstruction;
import java.lang.classfile.instruction.ReturnInstruction;
import java.lang.constant.ClassDesc;
import java.lang.constant.ConstantDescs;
import java.lang.constant.MethodTypeDesc;
import java.lang.reflect.AccessFlag;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;

/**
 * Rewrites a class so that it calls {@link Steps} before each of its {@link Accesses}, and keeps track of the path of
 * calls that led there. What the class computes stays the same. One thread at a time may call it.
 */
final class Weaver {
    private static final ClassDesc STEPS = ClassDesc.of(Steps.class.getName());
    private static final ClassDesc KIND = ClassDesc.of(Step.Kind.class.getName());
    private static final MethodTypeDesc ON_CALL = MethodTypeDesc.of(CD_void, CD_long, CD_long);
    private static final MethodTypeDesc ON_STEP = MethodTypeDesc.of(CD_void, CD_long, CD_long, KIND, CD_String);

    private final Accesses accesses;
    private final ClassFile files;

    /** Each marked instruction gets a number that no other has. No result depends on which. */
    private final SplittableRandom sites = new SplittableRandom(0);

    Weaver(Function<String, Optional<byte[]>> classes, ClassHierarchyResolver hierarchy) {
        accesses = new Accesses(classes);
        files = ClassFile.of(ClassFile.ClassHierarchyResolverOption.of(
                hierarchy.orElse(ClassHierarchyResolver.defaultResolver()).cached()));
    }

    byte[] weave(byte[] bytes) {
        return files.transformClass(files.parse(bytes), (type, member) -> {
            if (member instanceof MethodModel method) {
                type.transformMethod(method, MethodTransform.transformingCode(new Marks(method)));
            } else {
                type.with(member);
            }
        });
    }

    private final class Marks implements CodeTransform {
        private final MethodModel method;
        private final boolean isInitializer;

        /** The local variable that holds the path by which the method was reached. */
        private int path;

        Marks(MethodModel method) {
            this.method = method;
            this.isInitializer = method.methodName().equalsString(ConstantDescs.CLASS_INIT_NAME);
        }

        @Override
        public void atStart(CodeBuilder code) {
            path = code.allocateLocal(TypeKind.LONG);
            code.getstatic(STEPS, "path", CD_long).lstore(path);
            if (isInitializer) {
                code.invokestatic(STEPS, "beginInitializer", ConstantDescs.MTD_void);
            }
            if (method.flags().has(AccessFlag.SYNCHRONIZED)) {
                refuseMonitor(code);
            }
        }

        @Override
        public void accept(CodeBuilder code, CodeElement element) {
            Optional<Accesses.Access> access = accesses.of(element);
            if (access.isPresent()) {
                code.lload(path)
                        .loadConstant(sites.nextLong())
                        .getstatic(KIND, access.get().kind().name(), KIND)
                        .loadConstant(access.get().name())
                        .invokestatic(STEPS, "beforeStep", ON_STEP);
            } else if (element instanceof InvokeInstruction call && mayReachSteps(call)) {
                code.lload(path).loadConstant(sites.nextLong()).invokestatic(STEPS, "beforeCall", ON_CALL);
            } else if (element instanceof ReturnInstruction) {
                code.lload(path).putstatic(STEPS, "path", CD_long); // For a caller in the JDK that calls again.
                if (isInitializer) {
                    code.invokestatic(STEPS, "endInitializer", ConstantDescs.MTD_void);
                }
            } else if (element instanceof MonitorInstruction monitor && monitor.opcode() == Opcode.MONITORENTER) {
                refuseMonitor(code);
            }
            Redirects.write(code, element);
        }

        private static void refuseMonitor(CodeBuilder code) {
            code.invokestatic(STEPS, "beforeMonitor", ConstantDescs.MTD_void);
        }

        private static boolean mayReachSteps(InvokeInstruction call) {
            return call.isInterface() || call.owner().asInternalName().startsWith("io/pagelab/");
        }
    }
}
