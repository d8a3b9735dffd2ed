/** Child JVMs that never outlive their parent, and leave no file behind. */
@NullMarked
package io.pagelab.fork;

import org.jspecify.annotations.NullMarked;
