/** The address space and the regions mapped into it. */
@NullMarked
package io.pagelab.space;

import org.jspecify.annotations.NullMarked;
