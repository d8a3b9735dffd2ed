/** What the pool expects of every policy and every store, whether built in or a user's own. */
@NullMarked
package io.pagelab.hunt.contract;

import org.jspecify.annotations.NullMarked;
