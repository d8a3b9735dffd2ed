/** What is model checked: shipped classes, the operations that threads race on them, and what must hold. */
@NullMarked
package io.pagelab.hunt.model.subject;

import org.jspecify.annotations.NullMarked;
