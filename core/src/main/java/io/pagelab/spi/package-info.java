/** The three seams of a pool: a policy picks victims, a reclaimer decides when and how many, a store holds evicted pages. */
@NullMarked
package io.pagelab.spi;

import org.jspecify.annotations.NullMarked;
