/** From what the user names, a jar or a git revision, to a class path. */
@NullMarked
package io.pagelab.gate.source;

import org.jspecify.annotations.NullMarked;
