/**
 * Swap in a Redis server or cluster. No other package mentions Jedis, and its public types load without it.
 *
 * <p>From the top down: {@code RedisStore} names keys, {@code Router} finds their {@code Node}, which retries and knows
 * of outages, and a {@code Link} is one connection.
 */
@NullMarked
package io.pagelab.redis;

import org.jspecify.annotations.NullMarked;
