package io.pagelab.hunt.model;

import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassTransform;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.CodeElement;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.instrument.ClassFileTransformer;
import java.security.ProtectionDomain;
import org.jspecify.annotations.Nullable;

/**
 * Takes out the gate at which Lincheck's threads wait for each other before every interleaving. Only its stress mode
 * needs one: here a thread waits for its turn anyway. They wait there by yielding, so on a busy machine each interleaving
 * would cost several time slices of other programs.
 */
final class StartingGate implements ClassFileTransformer {
    private static final String RUNNER = "org/jetbrains/kotlinx/lincheck/runner/ExecutionScenarioRunner";

    @Override
    public byte @Nullable [] transform(
            ClassLoader loader, String name, Class<?> redefined, ProtectionDomain domain, byte[] bytes) {
        if (!RUNNER.equals(name)) {
            return null;
        }
        ClassFile files = ClassFile.of();
        return files.transformClass(
                files.parse(bytes),
                ClassTransform.transformingMethodBodies(
                        method -> method.methodName().equalsString("onThreadStart"), StartingGate::open));
    }

    /** The count of the threads that have yet to arrive reads as zero. */
    private static void open(CodeBuilder code, CodeElement element) {
        if (element instanceof InvokeInstruction call
                && call.owner().asInternalName().endsWith("/AtomicInteger")
                && call.name().equalsString("get")) {
            code.pop().iconst_0();
        } else {
            code.with(element);
        }
    }
}
