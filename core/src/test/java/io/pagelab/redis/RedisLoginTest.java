package io.pagelab.redis;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.stamp;
import static io.pagelab.testing.Pools.wrongPages;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PoolBuilder;
import io.pagelab.Region;
import io.pagelab.error.StoreException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Passwords, users, databases and TLS. */
@Tag("slow")
class RedisLoginTest {
    @TempDir
    static Path folder;

    private static Path certificate;
    private static Path privateKey;

    @RegisterExtension
    final RedisServers servers = new RedisServers();

    private RedisServer server;

    /** It names 127.0.0.1, and not localhost. */
    @BeforeAll
    static void makeCertificate() throws Exception {
        Path file = folder.resolve("server.p12");
        String keytool =
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
        String options = "-genkeypair -alias server -keyalg EC -dname CN=test -ext san=ip:127.0.0.1 -storepass secret";
        List<String> command = Stream.concat(
                        Stream.of(keytool, "-keystore", file.toString()), Stream.of(options.split(" ")))
                .toList();
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = process.inputReader().readAllAsString();
        assertThat(process.waitFor()).as(output).isZero();
        KeyStore store = KeyStore.getInstance(file.toFile(), "secret".toCharArray());
        certificate = pem("CERTIFICATE", store.getCertificate("server").getEncoded());
        privateKey = pem(
                "PRIVATE KEY", store.getKey("server", "secret".toCharArray()).getEncoded());
    }

    @Test
    void aPasswordAndADatabase() {
        server = servers.start("--requirepass", "hunter2/@");
        swap(
                at("redis://:hunter2%2F@@", server.port + "/3"),
                () -> assertThat(server.info("db3")).startsWith("keys="));
        assertThat(server.info("db3")).isEmpty();
        assertRefused(at("redis://:hunter2%2F@@", server.port + "/99"), "DB index is out of range");
    }

    @Test
    void aUserWhoMayOnlySetGetAndDeleteItsOwnKeys() {
        server = servers.start("--requirepass", "other");
        server.call("ACL", "SETUSER", "ann", "on", ">hunter2", "~swap:*", "+set", "+get", "+del");
        PoolBuilder builder = at("redis://ann:hunter2@", server.port);
        assertRefused(builder, "NOPERM");
        swap(
                builder.set("redis.prefix", "swap"),
                () -> assertThat(server.keys()).isNotEmpty());
        assertThat(server.keys()).isEmpty();
    }

    @Test
    void aWrongOrMissingPasswordFailsAtOpening() {
        server = servers.start("--requirepass", "other");
        assertRefused(at("redis://:hunter2@", server.port), "refused the login: WRONGPASS");
        assertRefused(at("redis://", server.port), "NOAUTH");
    }

    @Test
    void aServerThatQuotesTheLoginIsNotQuoted() {
        server = servers.start("--rename-command", "AUTH", "");
        assertRefused(at("redis://:hunter2@", server.port), "refused the login");
    }

    @Test
    void aServerThatIsGoneFailsAtOpening() {
        server = servers.start();
        server.kill();
        assertRefused(at("redis://:hunter2@", server.port), "Connection refused");
    }

    @Test
    void aServerThatTurnsClientsAwaySaysWhy() {
        server = servers.start("--maxclients", "1");
        PoolBuilder builder = at("redis://", server.port);
        try (PagePool _ = builder.open()) {
            assertRefused(builder, "max number of clients");
        }
    }

    @Test
    void tlsNeedsATrustedCertificateThatNamesTheHost() {
        int port = RedisServers.freePort();
        server = servers.start(
                "--requirepass", "hunter2",
                "--tls-port", Integer.toString(port),
                "--tls-auth-clients", "no",
                "--tls-cert-file", certificate.toString(),
                "--tls-key-file", privateKey.toString());
        PoolBuilder builder = at("rediss://:hunter2@", port);
        assertRefused(builder, "certification path");

        builder.set("redis.caFile", certificate.toString());
        swap(builder, () -> server.call("CLIENT", "KILL", "TYPE", "normal"));
        assertThat(server.keys()).isEmpty();

        assertRefused(builder.set("redis.url", "rediss://:hunter2@localhost:" + port), "matching localhost");
    }

    @Test
    void anUnfitAuthorityIsNamed() throws IOException {
        server = servers.start();
        for (Path file : List.of(folder.resolve("none"), Files.createFile(folder.resolve("empty")), privateKey)) {
            assertThatIllegalArgumentException()
                    .isThrownBy(at("rediss://", server.port).set("redis.caFile", file.toString())::open)
                    .withMessageContainingAll("redis.caFile", file.toString());
        }
        assertThatIllegalArgumentException()
                .isThrownBy(at("redis://", server.port).set("redis.caFile", certificate.toString())::open)
                .withMessageContaining("rediss://");
    }

    private PoolBuilder at(String start, Object end) {
        return server.pool(16).set("redis.url", start + RedisServer.HOST + ":" + end);
    }

    private static void swap(PoolBuilder builder, Runnable meanwhile) {
        try (PagePool pool = builder.open();
                Handle handle = pool.newHandle()) {
            Region region = pool.mapAnonymous(100 * PAGE);
            stamp(handle, region, 0, 100);
            meanwhile.run();
            assertThat(wrongPages(handle, region, 0, 100)).isEmpty();
        }
    }

    private static void assertRefused(PoolBuilder builder, String reason) {
        assertThatThrownBy(builder::open)
                .isInstanceOf(StoreException.class)
                .hasMessageContainingAll("cannot open the Redis store at redis", reason)
                .satisfies(failure -> assertThat(Pages.printed(failure)).doesNotContain("hunter2"));
    }

    private static Path pem(String kind, byte[] bytes) throws IOException {
        String body = Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(bytes);
        return Files.writeString(
                folder.resolve(kind), "-----BEGIN %s-----\n%s\n-----END %s-----\n".formatted(kind, body, kind));
    }
}
