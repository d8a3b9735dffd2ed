/** Short races on tiny pools. The accesses of these classes are steps too. */
@NullMarked
package io.pagelab.hunt.step.script;

import org.jspecify.annotations.NullMarked;
