/** The simple policies, and the lists that policies share. */
@NullMarked
package io.pagelab.policy;

import org.jspecify.annotations.NullMarked;
