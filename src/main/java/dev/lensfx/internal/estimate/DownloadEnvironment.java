package dev.lensfx.internal.estimate;

import dev.lensfx.internal.system.Text;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.util.Locale;
import java.util.Map;
import org.eclipse.jetty.util.ssl.SslContextFactory;

/** The environment variables that Hugging Face's own client obeys. Their values may be secret, and are never quoted. */
final class DownloadEnvironment {
    private static final int DEFAULT_SECONDS = 30;

    private final Map<String, String> variables;

    DownloadEnvironment(Map<String, String> variables) {
        this.variables = variables;
    }

    /** Empty if it is not set. */
    String get(String name) {
        return variables.getOrDefault(name, "").strip();
    }

    /** Proxy variables are written in either case, and lower case wins. */
    String inEitherCase(String name) {
        return get(variables.containsKey(name) ? name : name.toUpperCase(Locale.ROOT));
    }

    Path home() {
        return Path.of(get("HOME").isEmpty() ? System.getProperty("user.home") : get("HOME"));
    }

    /** A variable that was set outside a shell may still start with a tilde. */
    Path path(String name, Path otherwise) {
        String value = get(name);
        return value.isEmpty()
                ? otherwise
                : Path.of(value.matches("~([/\\\\].*)?") ? home() + value.substring(1) : value);
    }

    int timeoutMillis() {
        String seconds = get("HF_HUB_DOWNLOAD_TIMEOUT");
        return 1000 * (seconds.matches("[1-9]\\d{0,5}") ? Integer.parseInt(seconds) : DEFAULT_SECONDS);
    }

    /** Trusts the certificates of SSL_CERT_FILE in place of Java's own, as OpenSSL does. */
    SslContextFactory.Client tls() throws DownloadException {
        SslContextFactory.Client tls = new SslContextFactory.Client();
        if (get("SSL_CERT_FILE").isEmpty()) {
            return tls;
        }
        Path file = path("SSL_CERT_FILE", home());
        try (InputStream bundle = new BufferedInputStream(Files.newInputStream(file))) {
            KeyStore trusted = KeyStore.getInstance(KeyStore.getDefaultType());
            trusted.load(null, null);
            for (Certificate certificate :
                    CertificateFactory.getInstance("X.509").generateCertificates(bundle)) {
                trusted.setCertificateEntry(Integer.toString(trusted.size()), certificate);
            }
            if (trusted.size() == 0) {
                throw new CertificateException("the file is empty");
            }
            tls.setTrustStore(trusted);
            return tls;
        } catch (IOException | GeneralSecurityException unusable) {
            String reason =
                    unusable instanceof IOException failure ? Text.reason(failure) : "it holds no PEM certificates";
            throw new DownloadException("SSL_CERT_FILE names " + file + ", which cannot be used: " + reason, unusable);
        }
    }
}
