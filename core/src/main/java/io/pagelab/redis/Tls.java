package io.pagelab.redis;

import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** Secures connections, and checks that each server's certificate is trusted and names it. For any thread. */
final class Tls {
    private final SSLSocketFactory factory;

    /** Trusts only the certificates in {@code caFile}, or without one whatever the JVM trusts. */
    Tls(@Nullable Path caFile) {
        factory = caFile == null ? (SSLSocketFactory) SSLSocketFactory.getDefault() : trusting(caFile);
    }

    Socket secure(Socket plain, Address server) throws IOException {
        var socket = (SSLSocket) factory.createSocket(plain, server.host(), server.port(), true);
        SSLParameters parameters = socket.getSSLParameters();
        parameters.setEndpointIdentificationAlgorithm("HTTPS"); // By default the JDK accepts any host's certificate.
        socket.setSSLParameters(parameters);
        socket.startHandshake();
        return socket;
    }

    private static SSLSocketFactory trusting(Path caFile) {
        try (InputStream file = Files.newInputStream(caFile)) {
            KeyStore trusted = KeyStore.getInstance(KeyStore.getDefaultType());
            trusted.load(null, null);
            for (Certificate authority : CertificateFactory.getInstance("X.509").generateCertificates(file)) {
                trusted.setCertificateEntry("authority" + trusted.size(), authority);
            }
            if (trusted.size() == 0) {
                throw new CertificateException("it holds no certificate");
            }
            var managers = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            managers.init(trusted);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, managers.getTrustManagers(), null);
            return context.getSocketFactory();
        } catch (IOException | GeneralSecurityException failure) {
            throw new IllegalArgumentException(
                    "redis.caFile must be a readable file of PEM certificates, which " + caFile + " is not", failure);
        }
    }
}
