/** Settings by name, and the file that holds them. */
@NullMarked
package io.pagelab.config;

import org.jspecify.annotations.NullMarked;
