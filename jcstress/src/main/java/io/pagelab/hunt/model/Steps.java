package io.pagelab.hunt.model;

import static org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt.forClasses;

import io.pagelab.hunt.model.subject.Subject;
import io.pagelab.worker.Counters;
import java.util.List;
import org.jetbrains.lincheck.datastructures.ManagedStrategyGuarantee;

/**
 * Where Lincheck may switch threads. By itself it does so at fields, array elements and the atomics that it knows. It
 * does not know the VarHandles of segments, so it would run nearly all of {@code core} without a switch.
 */
final class Steps {
    private static final String SUBJECTS = Subject.class.getPackageName();

    private Steps() {}

    static List<ManagedStrategyGuarantee> guarantees() {
        return List.of(
                forClasses(Steps::holdsMemory).methods(Steps::isAccess).treatAsAtomic(),
                forClasses(Steps::isBookkeeping).allMethods().ignore(),
                forClasses(type -> type.startsWith(SUBJECTS)).methods("settle").ignore(),
                forClasses(Unshared::contains).allMethods().mute$lincheck());
    }

    /** Whether a call is one indivisible access to memory that threads may share. */
    static boolean isAccess(String type, String method) {
        return holdsMemory(type) && isAccess(method);
    }

    /** Both the types that callers name and the JDK's classes behind them. */
    private static boolean holdsMemory(String type) {
        return type.startsWith("java.util.concurrent.atomic.")
                || (type.startsWith("java.lang.invoke.") && type.contains("VarHandle"))
                || (type.startsWith("java.nio.") && type.contains("ByteBuffer"))
                || type.equals("java.lang.foreign.MemorySegment")
                || (type.startsWith("jdk.internal.foreign.") && type.contains("MemorySegment"));
    }

    private static boolean isAccess(String method) {
        return method.contains("Get") // As in accumulateAndGet.
                || method.contains("ompareAnd")
                || method.startsWith("get")
                || method.startsWith("set")
                || method.startsWith("put")
                || method.startsWith("copy")
                || method.equals("fill");
    }

    /** A switch in the pool's statistics would change no result, and a ledger must move with the step before it. */
    private static boolean isBookkeeping(String type) {
        return type.equals(Counters.class.getName()) || (type.startsWith(SUBJECTS) && type.endsWith("Ledger"));
    }
}
