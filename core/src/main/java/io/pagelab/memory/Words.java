package io.pagelab.memory;

import java.lang.foreign.ValueLayout;
import java.lang.invoke.VarHandle;

/** Handles on aligned words, addressed by (segment, byte offset). They are exact, so a slip cannot box silently. */
public final class Words {
    public static final VarHandle LONG = ValueLayout.JAVA_LONG.varHandle().withInvokeExactBehavior();
    public static final VarHandle INT = ValueLayout.JAVA_INT.varHandle().withInvokeExactBehavior();

    /** The size of an allocation that keeps a contended word away from every other. */
    public static final int ISOLATED = 128;

    private Words() {}
}
