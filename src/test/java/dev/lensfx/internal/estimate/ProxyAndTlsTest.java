package dev.lensfx.internal.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import dev.lensfx.Fixtures;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Downloads over TLS and through proxies that want a login, all on loopback. */
class ProxyAndTlsTest {
    private static final String LOGIN = "me:hid/den@#? +%x";

    @TempDir
    static Path keys;

    private static HttpServer plain;
    private static HttpsServer secure;
    private static final Set<String> HEADERS = ConcurrentHashMap.newKeySet();

    @TempDir
    Path folder;

    private final Map<String, String> environment = new HashMap<>();

    @BeforeAll
    static void serve() throws IOException, GeneralSecurityException {
        Path store = keys.resolve("server.p12");
        char[] password = "for tests".toCharArray();
        Fixtures.run(
                List.of(
                        Path.of(System.getProperty("java.home"), "bin", "keytool")
                                .toString(),
                        "-genkeypair",
                        "-alias",
                        "hub",
                        "-keyalg",
                        "EC",
                        "-dname",
                        "CN=test",
                        "-ext",
                        "san=ip:127.0.0.1",
                        "-keystore",
                        store.toString(),
                        "-storepass",
                        new String(password)),
                Map.of());
        KeyStore own = KeyStore.getInstance(store.toFile(), password);
        Files.writeString(
                keys.resolve("bundle.pem"),
                "# A comment\n-----BEGIN CERTIFICATE-----\n"
                        + Base64.getMimeEncoder()
                                .encodeToString(own.getCertificate("hub").getEncoded())
                        + "\n-----END CERTIFICATE-----\n");
        KeyManagerFactory managers = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        managers.init(own, password);
        SSLContext tls = SSLContext.getInstance("TLS");
        tls.init(managers.getKeyManagers(), null, null);
        plain = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        secure = HttpsServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        secure.setHttpsConfigurator(new HttpsConfigurator(tls));
        for (HttpServer server : List.of(plain, secure)) {
            server.createContext("/", exchange -> {
                try (exchange) {
                    HEADERS.addAll(exchange.getRequestHeaders().keySet());
                    // In chunks.
                    exchange.sendResponseHeaders(200, 0);
                    exchange.getResponseBody().write(HubClientTest.CONTENT);
                }
            });
            server.start();
        }
    }

    @AfterAll
    static void stop() {
        plain.stop(0);
        secure.stop(0);
    }

    private int hub(String scheme, String host) {
        int port = (scheme.equals("https") ? secure : plain).getAddress().getPort();
        environment.putAll(Map.of(
                "HOME",
                folder.toString(),
                "HF_ENDPOINT",
                scheme + "://" + host + ":" + port,
                "SSL_CERT_FILE",
                keys + "/bundle.pem"));
        return port;
    }

    private Path fetch() {
        return new HubClient(environment, time -> {}).fetch(HubClientTest.FILE, DownloadListener.SILENT);
    }

    /** With all its causes, as --verbose prints it. */
    private String failure() {
        StringWriter trace = new StringWriter();
        catchThrowable(this::fetch).printStackTrace(new PrintWriter(trace));
        return trace.toString();
    }

    @Test
    void theCertificatesOfTheVariableAreTrusted() throws IOException {
        hub("https", "127.0.0.1");
        Files.delete(fetch());
        environment.put("SSL_CERT_FILE", "");
        assertThat(failure()).contains("certificate is not trusted", "SSL_CERT_FILE");
        environment.put("SSL_CERT_FILE", "~/gone.pem");
        assertThat(failure()).contains("SSL_CERT_FILE names " + folder.resolve("gone.pem"));
    }

    @ParameterizedTest
    @CsvSource({"http, http", "http, https", "socks5, http", "socks5h, https"})
    void aProxyGetsItsLoginAndNobodyElseDoes(String proxyScheme, String scheme) throws IOException {
        int port = hub(scheme, "127.0.0.1");
        try (LoopbackProxy proxy = new LoopbackProxy(port, LOGIN)) {
            for (String written : List.of(LOGIN, "me:hid%2Fden%40%23%3F%20+%25x")) {
                environment.put("ALL_PROXY", proxyScheme + "://" + written + "@" + proxy.hostAndPort());
                assertThat(fetch()).hasBinaryContent(HubClientTest.CONTENT);
                Files.delete(fetch());
            }
            assertThat(proxy.targets).containsExactly("127.0.0.1:" + port, "127.0.0.1:" + port);
            assertThat(HEADERS)
                    .isNotEmpty()
                    .noneMatch(name -> name.toLowerCase(Locale.ROOT).contains("authorization"));
            environment.put("ALL_PROXY", proxyScheme + "://me:hid/den@" + proxy.hostAndPort());
            assertThat(failure()).contains("password").doesNotContain("hid/", "/den");
        }
    }

    @Test
    void aTunnelChecksTheHostsNameAndSaysWhenItLacksALogin() throws IOException {
        try (LoopbackProxy proxy = new LoopbackProxy(hub("https", "localhost"), LOGIN)) {
            environment.put("https_proxy", LOGIN + "@" + proxy.hostAndPort());
            assertThat(failure()).contains("certificate is not trusted");
            environment.put("https_proxy", proxy.hostAndPort());
            assertThat(failure()).contains("407", "user:password@");
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "http_proxy | http://me:hid/den@127.0.0.1:port",
                "http_proxy | http://me:hid/den",
                "http_proxy | ftp://me:hid/den@127.0.0.1",
                "HF_ENDPOINT | http://me:hid/den@127.0.0.1:1 2",
                "HF_TOKEN | hid/ /den"
            })
    void aMalformedVariableIsNamedAndNeverQuoted(String variable, String value) {
        hub("http", "127.0.0.1");
        environment.put(variable, value);
        assertThat(failure()).contains(variable).doesNotContain("hid/", "/den");
    }
}
