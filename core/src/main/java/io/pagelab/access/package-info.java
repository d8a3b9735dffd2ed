/** Reads, writes, pins and faults. */
@NullMarked
package io.pagelab.access;

import org.jspecify.annotations.NullMarked;
