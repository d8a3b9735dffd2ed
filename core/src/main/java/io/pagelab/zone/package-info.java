/** Nodes, zones and their fallback lists, and a pool that grows and shrinks by sections. */
@NullMarked
package io.pagelab.zone;

import org.jspecify.annotations.NullMarked;
