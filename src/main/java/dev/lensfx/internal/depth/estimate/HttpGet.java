package dev.lensfx.internal.depth.estimate;

import java.io.IOException;
import java.io.InputStream;
import java.net.Authenticator;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.net.PasswordAuthentication;
import java.net.Proxy;
import java.net.URI;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A GET that honours the environment's proxies. Unlike HttpClient, a URL's connection times out in a stalled body. */
final class HttpGet {
    private static final int MOST_REDIRECTS = 8;
    private static final int DEFAULT_SECONDS = 30;

    private final Map<String, String> environment;

    HttpGet(Map<String, String> environment) {
        this.environment = environment;
    }

    InputStream open(URI first) throws IOException {
        URI address = first;
        for (int redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
            HttpURLConnection connection = connect(address);
            int status = connection.getResponseCode();
            if (status == HttpURLConnection.HTTP_OK) {
                return connection.getInputStream();
            }
            String next = connection.getHeaderField("Location");
            connection.disconnect();
            if (status / 100 != 3 || next == null) {
                throw new IOException(address.getHost() + " answers HTTP " + status);
            }
            address = address.resolve(next);
        }
        throw new IOException("too many redirects");
    }

    private HttpURLConnection connect(URI address) throws IOException {
        if (!String.valueOf(address.getScheme()).matches("https?") || address.getHost() == null) {
            throw new IOException(address + " is no web address");
        }
        URI proxy = proxyFor(address);
        // Without a variable, Java's own properties may still name one.
        HttpURLConnection connection = (HttpURLConnection)
                (proxy == null
                        ? address.toURL().openConnection()
                        : address.toURL().openConnection(through(proxy)));
        if (proxy != null && proxy.getUserInfo() != null) {
            connection.setAuthenticator(loginTo(proxy));
        }
        String seconds = variable("HF_HUB_DOWNLOAD_TIMEOUT");
        int milliseconds = 1000 * (seconds.matches("[1-9]\\d{0,5}") ? Integer.parseInt(seconds) : DEFAULT_SECONDS);
        connection.setConnectTimeout(milliseconds);
        connection.setReadTimeout(milliseconds);
        connection.setInstanceFollowRedirects(false);
        connection.setRequestProperty("User-Agent", "lensfx");
        connection.setRequestProperty("Accept", "*/*");
        return connection;
    }

    private @Nullable URI proxyFor(URI address) throws IOException {
        String host = address.getHost().toLowerCase(Locale.ROOT);
        for (String entry : variable("no_proxy").toLowerCase(Locale.ROOT).split("[,\\s]+", -1)) {
            String domain = entry.replaceFirst("^\\*?\\.", "");
            if (entry.equals("*")
                    || host.equals(domain)
                    || host.endsWith("." + domain)
                    || entry.equals(host + ":" + address.getPort())) {
                return null;
            }
        }
        String own = variable(address.getScheme() + "_proxy");
        String named = own.isEmpty() ? variable("all_proxy") : own;
        URI proxy = named.isEmpty() ? null : URI.create(named.contains("://") ? named : "http://" + named);
        if (proxy != null && proxy.getHost() == null) {
            throw new IOException("the proxy variable names no host");
        }
        return proxy;
    }

    private static Proxy through(URI proxy) {
        boolean socks = proxy.getScheme().startsWith("socks");
        int port = proxy.getPort() >= 0 ? proxy.getPort() : socks ? 1080 : 80;
        return new Proxy(socks ? Proxy.Type.SOCKS : Proxy.Type.HTTP, new InetSocketAddress(proxy.getHost(), port));
    }

    private static Authenticator loginTo(URI proxy) {
        String[] login = (proxy.getUserInfo() + (proxy.getUserInfo().contains(":") ? "" : ":")).split(":", 2);
        return new Authenticator() {
            @Override
            protected @Nullable PasswordAuthentication getPasswordAuthentication() {
                return getRequestorType() == RequestorType.PROXY
                        ? new PasswordAuthentication(login[0], login[1].toCharArray())
                        : null;
            }
        };
    }

    /** As it is spelt here, or else in capitals; empty if it is not set. */
    private String variable(String name) {
        return environment
                .getOrDefault(name, environment.getOrDefault(name.toUpperCase(Locale.ROOT), ""))
                .strip();
    }
}
