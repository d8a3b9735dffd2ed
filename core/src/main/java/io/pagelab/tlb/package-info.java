/** A handle's cache of leaf tables. */
@NullMarked
package io.pagelab.tlb;

import org.jspecify.annotations.NullMarked;
