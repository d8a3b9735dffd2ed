/** Apache Spark as the workers of a replay or a screening. */
@NullMarked
package io.pagelab.spark;

import org.jspecify.annotations.NullMarked;
