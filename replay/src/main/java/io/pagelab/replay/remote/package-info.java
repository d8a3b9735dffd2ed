/** A server for the {@code redis} store, where the user names none. */
@NullMarked
package io.pagelab.replay.remote;

import org.jspecify.annotations.NullMarked;
