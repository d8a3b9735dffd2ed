/** Runs the JCStress tests in a child JVM, and accounts for every one of them. */
@NullMarked
package io.pagelab.stress;

import org.jspecify.annotations.NullMarked;
