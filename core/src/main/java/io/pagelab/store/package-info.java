/** Where evicted pages go: files, memory and the swap area. */
@NullMarked
package io.pagelab.store;

import org.jspecify.annotations.NullMarked;
