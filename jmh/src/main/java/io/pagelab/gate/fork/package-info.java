/** The two sides' JVMs, and the turns that they take. */
@NullMarked
package io.pagelab.gate.fork;

import org.jspecify.annotations.NullMarked;
