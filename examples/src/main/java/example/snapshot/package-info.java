/** A consistent sum while a writer goes on, by a fork. Begin at {@link example.snapshot.Bank}. */
@NullMarked
package example.snapshot;

import org.jspecify.annotations.NullMarked;
