/** Maps the results of module replay onto documents, because neither of those two modules may see the other. */
@NullMarked
package io.pagelab.cli.view;

import org.jspecify.annotations.NullMarked;
