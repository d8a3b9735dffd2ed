/** The reclaimers, and the driver that runs one on a thread or in virtual time. */
@NullMarked
package io.pagelab.reclaim;

import org.jspecify.annotations.NullMarked;
