/** What only pagelab's own harness needs of a pool. It is not exported, and may change at any time. */
@NullMarked
package io.pagelab.harness;

import org.jspecify.annotations.NullMarked;
