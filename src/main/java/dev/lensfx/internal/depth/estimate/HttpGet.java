package dev.lensfx.internal.depth.estimate;

import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import javax.net.ssl.HttpsURLConnection;
import org.jspecify.annotations.Nullable;

/** A GET that follows redirects and honours the environment's proxies and certificates. */
final class HttpGet {
    private static final int MOST_REDIRECTS = 8;

    private final DownloadEnvironment environment;

    HttpGet(DownloadEnvironment environment) {
        this.environment = environment;
    }

    /**
     * The first answer that is no redirect.
     *
     * @param authorization goes with the first request alone, since a redirect may lead anywhere
     * @param from the first byte that is wanted
     */
    HttpAnswer send(String first, @Nullable String authorization, long from) throws IOException {
        URI address = resolve(URI.create(""), first, "HF_ENDPOINT");
        for (int redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
            Map<String, String> headers =
                    new HashMap<>(Map.of("User-Agent", "lensfx", "Accept", "*/*", "Accept-Encoding", "identity"));
            if (from > 0) {
                headers.put("Range", "bytes=" + from + "-");
            }
            if (authorization != null && redirects == 0) {
                headers.put("Authorization", authorization);
            }
            ProxyServer proxy = ProxyServer.forAddress(address, environment);
            HttpAnswer answer = proxy != null && proxy.needsOwnConnection()
                    ? ProxyConnection.get(proxy, address, headers, environment)
                    : byJava(address, proxy, headers);
            if (answer.status() / 100 != 3 || answer.header("location").isEmpty()) {
                return answer;
            }
            answer.close();
            address = resolve(address, answer.header("location"), "a redirect");
        }
        throw new DownloadException("there are too many redirects");
    }

    /** An error does not quote the address, which may be signed. */
    private static URI resolve(URI base, String next, String source) throws DownloadException {
        URI address;
        try {
            address = base.resolve(new URI(next));
        } catch (URISyntaxException malformed) {
            address = URI.create("");
        }
        if (!String.valueOf(address.getScheme()).matches("(?i)https?")
                || address.getHost() == null
                || address.getPort() > 0xffff) {
            throw new DownloadException(source + " names no web address");
        }
        return address;
    }

    /** Unlike HttpClient, a URL's connection times out in a stalled body. */
    private HttpAnswer byJava(URI address, @Nullable ProxyServer proxy, Map<String, String> headers)
            throws IOException {
        // Without a variable, Java's own properties may still name a proxy.
        HttpURLConnection connection = (HttpURLConnection)
                (proxy == null
                        ? address.toURL().openConnection()
                        : address.toURL().openConnection(proxy.forJava()));
        if (connection instanceof HttpsURLConnection secure) {
            secure.setSSLSocketFactory(environment.tls());
        }
        connection.setConnectTimeout(environment.timeoutMillis());
        connection.setReadTimeout(environment.timeoutMillis());
        connection.setInstanceFollowRedirects(false);
        headers.forEach(connection::setRequestProperty);
        int status = connection.getResponseCode();
        Map<String, String> answered = new HashMap<>();
        connection
                .getHeaderFields()
                .forEach((name, values) -> answered.put(String.valueOf(name).toLowerCase(Locale.ROOT), values.get(0)));
        return new HttpAnswer(
                status,
                answered,
                status / 100 == 2 ? connection.getInputStream() : InputStream.nullInputStream(),
                connection::disconnect);
    }
}
