package dev.lensfx.internal.estimate;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.eclipse.jetty.client.HttpClient;
import org.eclipse.jetty.client.HttpResponseException;
import org.eclipse.jetty.client.InputStreamResponseListener;
import org.eclipse.jetty.client.Response;
import org.eclipse.jetty.util.component.LifeCycle;
import org.jspecify.annotations.Nullable;

/** A GET that follows redirects and honours the environment's proxies and certificates. */
final class HttpGet {
    private static final int MOST_REDIRECTS = 8;

    private HttpGet() {}

    /**
     * The first answer that is no redirect.
     *
     * @param authorization goes with the first request alone, since a redirect may lead anywhere
     * @param from the first byte that is wanted
     */
    static HttpAnswer send(DownloadEnvironment environment, String first, @Nullable String authorization, long from)
            throws IOException {
        URI address = resolve(URI.create(""), first, "HF_ENDPOINT");
        for (int redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
            HttpAnswer answer = get(environment, address, redirects == 0 ? authorization : null, from);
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

    /** Each request has a client of its own, since a redirect may need another proxy. */
    private static HttpAnswer get(
            DownloadEnvironment environment, URI address, @Nullable String authorization, long from)
            throws IOException {
        HttpClient client = new HttpClient();
        client.setSslContextFactory(environment.tls());
        client.setConnectTimeout(environment.timeoutMillis());
        client.setIdleTimeout(environment.timeoutMillis());
        client.setUserAgentField(null);
        ProxyServer proxy = ProxyServer.forAddress(address, environment);
        if (proxy != null) {
            proxy.configure(client);
        }
        LifeCycle.start(client);
        // Redirects and refused logins are answered by the callers.
        client.getProtocolHandlers().clear();
        InputStreamResponseListener listener = new InputStreamResponseListener();
        client.newRequest(address)
                .agent("lensfx")
                .accept("*/*")
                .headers(fields -> fields.put("Accept-Encoding", "identity")
                        .put("Range", from > 0 ? "bytes=" + from + "-" : null)
                        .put("Authorization", authorization))
                .send(listener);
        try {
            Response response = listener.get(2L * environment.timeoutMillis(), TimeUnit.MILLISECONDS);
            return new HttpAnswer(response, listener.getInputStream(), client);
        } catch (InterruptedException interrupted) {
            LifeCycle.stop(client);
            Thread.currentThread().interrupt();
            throw new DownloadException("the download was interrupted", interrupted);
        } catch (ExecutionException | TimeoutException failure) {
            if (failure.getCause() instanceof HttpResponseException tunnel
                    && tunnel.getResponse().getStatus() >= 400) {
                return new HttpAnswer(tunnel.getResponse(), InputStream.nullInputStream(), client);
            }
            LifeCycle.stop(client);
            throw failure.getCause() instanceof IOException cause
                    ? cause
                    : new IOException(Objects.requireNonNullElse(failure.getCause(), failure));
        }
    }
}
