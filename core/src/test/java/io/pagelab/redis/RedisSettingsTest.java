package io.pagelab.redis;

import static io.pagelab.testing.Pools.exact;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Nothing here connects. */
class RedisSettingsTest {
    @ParameterizedTest
    @CsvSource({
        "redis://cache, '', '', redis://cache:6379",
        "REDISS://:hunter2@cache_1.test:7000/, '', hunter2, rediss://cache_1.test:7000",
        "redis://hunter2@[::1]/3, '', hunter2, redis://[::1]:6379/3",
        "redis://ann:a:b@c+d@cache:1/0, ann, a:b@c+d, redis://cache:1",
        "redis://a%3Ab:%2F%25%20%C3%A9@cache, a:b, /% é, redis://cache:6379"
    })
    void aUrlShowsAllButItsLogin(String text, String user, String password, String shown) {
        RedisUrl url = RedisUrl.parse(text);
        assertThat(url.user()).isEqualTo(user);
        assertThat(url.password()).isEqualTo(password);
        assertThat(url).hasToString(shown);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "hunter2",
                "http://:hunter2@cache",
                "redis://:hunter2",
                "redis://:hunter2@",
                "redis://ann:hunter2",
                "redis://hunter2:12/34@cache",
                "redis://:hunter2#@cache",
                "redis://:%hunter2@cache",
                "redis://:hunter2@cache:99999",
                "redis://:hunter2@cache/one",
                "redis://cache?password=hunter2",
                "redis://cache?password=a@hunter2"
            })
    void aMalformedUrlIsNotQuoted(String text) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> exact(8).set("redis.url", text))
                .withMessageStartingWith("redis.url must be a URL")
                .satisfies(failure -> assertThat(Pages.printed(failure)).doesNotContain("hunter2"));
    }

    @ParameterizedTest
    @CsvSource({
        "redis.timeout, 0",
        "redis.timeout, 5",
        "redis.retries, -1",
        "redis.batch, 0",
        "redis.connections, 0",
        "redis.prefix, {a}",
        "redis.prefix, a*"
    })
    void anUnfitValueNamesItsKey(String key, String value) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> exact(8).set(key, value))
                .withMessageStartingWith(key + " must be");
    }

    @Test
    void thereIsNoDefaultServer() {
        assertThatIllegalArgumentException()
                .isThrownBy(exact(8).store("redis")::open)
                .withMessageContaining("needs the setting redis.url");
    }
}
