package dev.lensfx.internal.estimate;

import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.URI;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jetty.client.HttpClient;
import org.eclipse.jetty.client.HttpProxy;
import org.eclipse.jetty.client.Origin;
import org.eclipse.jetty.client.Socks5Proxy;
import org.jspecify.annotations.Nullable;

/** The proxy that the environment names for an address. */
record ProxyServer(
        String scheme, String host, int port, @Nullable Login login) {
    private static final Pattern ADDRESS =
            Pattern.compile("(?i)(?:(https?|socks5?h?)://)?([\\w.-]+|\\[[\\p{XDigit}:.]+\\])(?::(\\d{1,5}))?(?:/.*)?");

    /** Null if neither a variable nor Java's properties name one, or if no_proxy exempts the host. */
    static @Nullable ProxyServer forAddress(URI address, DownloadEnvironment environment) throws DownloadException {
        String own = address.getScheme().toLowerCase(Locale.ROOT) + "_proxy";
        String variable = environment.inEitherCase(own).isEmpty() ? "all_proxy" : own;
        if (environment.inEitherCase(variable).isEmpty()) {
            return fromProperties(address);
        }
        if (isExempt(address, environment.inEitherCase("no_proxy"))) {
            return null;
        }
        Login.Split split = Login.splitFrom(environment.inEitherCase(variable));
        Matcher parts = ADDRESS.matcher(split.address());
        if (!parts.matches() || (parts.group(3) != null && Integer.parseInt(parts.group(3)) > 0xffff)) {
            throw new DownloadException(variable + " is not of the form scheme://user:password@host:port");
        }
        String scheme = parts.group(1) == null ? "http" : parts.group(1).toLowerCase(Locale.ROOT);
        int usualPort = scheme.equals("http") ? 80 : scheme.equals("https") ? 443 : 1080;
        return new ProxyServer(
                scheme,
                parts.group(2),
                parts.group(3) == null ? usualPort : Integer.parseInt(parts.group(3)),
                split.login());
    }

    private static boolean isExempt(URI address, String exemptions) {
        String host = address.getHost().toLowerCase(Locale.ROOT);
        int port =
                address.getPort() >= 0 ? address.getPort() : address.getScheme().equalsIgnoreCase("http") ? 80 : 443;
        for (String entry : exemptions.toLowerCase(Locale.ROOT).split("[,\\s]+", -1)) {
            String domain = entry.replaceFirst("^\\*?\\.", "");
            if (entry.equals("*")
                    || host.equals(domain)
                    || host.endsWith("." + domain)
                    || host.equals("[" + entry + "]")
                    || entry.equals(host + ":" + port)) {
                return true;
            }
        }
        return false;
    }

    private static @Nullable ProxyServer fromProperties(URI address) {
        Proxy proxy = ProxySelector.getDefault().select(address).get(0);
        return proxy.address() instanceof InetSocketAddress place
                ? new ProxyServer(
                        proxy.type() == Proxy.Type.SOCKS ? "socks5" : "http",
                        place.getHostString(),
                        place.getPort(),
                        null)
                : null;
    }

    void configure(HttpClient client) {
        if (scheme.startsWith("socks")) {
            Socks5Proxy socks = new Socks5Proxy(host, port);
            if (login != null) {
                socks.putAuthenticationFactory(login.forSocks());
            }
            client.getProxyConfiguration().addProxy(socks);
            return;
        }
        HttpProxy http = new HttpProxy(new Origin.Address(host, port), scheme.equals("https"));
        client.getProxyConfiguration().addProxy(http);
        if (login != null) {
            client.getAuthenticationStore().addAuthenticationResult(login.forProxy(http.getURI()));
        }
    }
}
