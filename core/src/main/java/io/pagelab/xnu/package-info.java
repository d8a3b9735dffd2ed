/** XNU's pageout scan. */
@NullMarked
package io.pagelab.xnu;

import org.jspecify.annotations.NullMarked;
