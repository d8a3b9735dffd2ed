/** A B+tree in a file that is ten times its pool. Begin at {@link example.btree.BTree}. */
@NullMarked
package example.btree;

import org.jspecify.annotations.NullMarked;
