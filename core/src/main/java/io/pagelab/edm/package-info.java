/** EDM's eviction thread and remote store. */
@NullMarked
package io.pagelab.edm;

import org.jspecify.annotations.NullMarked;
