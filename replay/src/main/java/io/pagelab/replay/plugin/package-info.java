/** Loads users' jars of policies and stores. */
@NullMarked
package io.pagelab.replay.plugin;

import org.jspecify.annotations.NullMarked;
