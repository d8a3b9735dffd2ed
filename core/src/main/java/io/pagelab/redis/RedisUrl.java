package io.pagelab.redis;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A parsed {@code redis.url}. Neither its text nor its errors show the user or the password, which is why this does not
 * use {@link java.net.URI}: that quotes what it cannot parse, and takes part of a password with a slash for the host.
 *
 * @param user empty for the default user
 * @param password empty for none
 */
record RedisUrl(boolean tls, String user, String password, Address address, int database) {
    private static final int DEFAULT_PORT = 6379;
    private static final int MAX_PORT = 65_535;

    private static final Pattern FORM = Pattern.compile("""
            (?<scheme> rediss? ) ://
            (?: (?: (?<user> [^:/?\\#]* ) : )? (?<password> [^/?\\#]* ) @ )?
            (?: (?<name> [\\w.-]+ ) | \\[ (?<ipv6> [\\p{XDigit}:.]+ ) ] )
            (?: : (?<port> \\d{1,5} ) )?
            (?: / (?<database> \\d{1,9} )? )?
            """, Pattern.COMMENTS | Pattern.CASE_INSENSITIVE);

    /** Fails as the parser of a key does. */
    static RedisUrl parse(String text) {
        Matcher parts = FORM.matcher(text);
        if (!parts.matches()) {
            throw new IllegalArgumentException("a URL of the form redis[s]://[[user]:password@]host[:port][/database],"
                    + " with any / ? # or % in the password percent-encoded");
        }
        int port = number(parts, "port", DEFAULT_PORT);
        if (port < 1 || port > MAX_PORT) {
            throw new IllegalArgumentException("a URL with a port from 1 to " + MAX_PORT);
        }
        return new RedisUrl(
                parts.group("scheme").toLowerCase(Locale.ROOT).equals("rediss"),
                decoded(parts, "user"),
                decoded(parts, "password"),
                new Address(Objects.requireNonNullElse(parts.group("name"), parts.group("ipv6")), port),
                number(parts, "database", 0));
    }

    @Override
    public String toString() {
        return (tls ? "rediss://" : "redis://") + address + (database == 0 ? "" : "/" + database);
    }

    private static int number(Matcher parts, String group, int fallback) {
        String digits = parts.group(group);
        return digits == null ? fallback : Integer.parseInt(digits);
    }

    private static String decoded(Matcher parts, String group) {
        String text = Objects.requireNonNullElse(parts.group(group), "");
        if (text.replaceAll("%\\p{XDigit}{2}", "").contains("%")) {
            throw new IllegalArgumentException("a URL in which two hexadecimal digits follow each %; write % as %25");
        }
        return URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
    }
}
