/** Neo4j's page cache, Muninn, as a benchmark peer. */
@NullMarked
package io.pagelab.bench.muninn;

import org.jspecify.annotations.NullMarked;
