/** What a timed run is given and what it yields, whether it runs live or in virtual time. */
@NullMarked
package io.pagelab.replay.load;

import org.jspecify.annotations.NullMarked;
