/** The frames that are charged to each address space with a quota. */
@NullMarked
package io.pagelab.quota;

import org.jspecify.annotations.NullMarked;
