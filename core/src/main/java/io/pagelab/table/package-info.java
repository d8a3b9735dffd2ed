/** The radix page table. */
@NullMarked
package io.pagelab.table;

import org.jspecify.annotations.NullMarked;
