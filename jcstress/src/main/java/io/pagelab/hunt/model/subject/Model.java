package io.pagelab.hunt.model.subject;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** How to check a {@link Subject}. */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface Model {
    String name();

    /** The invariant that a finding names. */
    String promise();

    /** The sizes that the subject has, for the report. */
    String shape();

    /** Scenarios that aim at the known hazards. They run before the random ones. */
    String[] races();

    /** Whether operations must be obstruction-free, but for those marked {@code blocking}. */
    boolean lockFree() default true;

    /** A sequential class with the same operations and audit, if the subject must be linearizable. */
    Class<?> specification() default Void.class;

    /** The most for one scenario. Lincheck keeps a tree of them, which grows by some 250 bytes a step. */
    int interleavings() default 20_000;
}
