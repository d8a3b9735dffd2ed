/** How a reclaim design plugs into a pool. Built-in designs get more of it than the public seams give. */
@NullMarked
package io.pagelab.design;

import org.jspecify.annotations.NullMarked;
