/** Which processors a thread may run on. */
@NullMarked
package io.pagelab.affinity;

import org.jspecify.annotations.NullMarked;
