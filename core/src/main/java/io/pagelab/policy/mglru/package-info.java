/** Multi-generational LRU, after Linux 6.3. */
@NullMarked
package io.pagelab.policy.mglru;

import org.jspecify.annotations.NullMarked;
