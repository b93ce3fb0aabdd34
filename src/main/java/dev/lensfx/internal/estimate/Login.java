package dev.lensfx.internal.estimate;

import java.net.URI;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jetty.client.Authentication;
import org.eclipse.jetty.client.BasicAuthentication;
import org.eclipse.jetty.client.Socks5;
import org.eclipse.jetty.http.HttpHeader;
import org.jspecify.annotations.Nullable;

/** The user name and the password in front of an address. Its {@code toString} shows neither. */
final class Login {
    private static final Pattern ESCAPES = Pattern.compile("(%\\p{XDigit}{2})+");

    /** An address without its login, which is null if it had none. */
    record Split(String address, @Nullable Login login) {}

    private final String user;
    private final String password;

    private Login(String user, String password) {
        this.user = user;
        this.password = password;
    }

    /** People paste passwords with / # ? and @ in them unescaped, so all up to the last @ counts as the login. */
    static Split splitFrom(String address) {
        int start = address.matches("(?s)[A-Za-z][A-Za-z0-9+.-]*://.*") ? address.indexOf("://") + 3 : 0;
        int end = address.lastIndexOf('@');
        String[] parts = address.substring(start, Math.max(start, end)).split(":", 2);
        // An @ in a path follows a slash, with no colon before that.
        if (end < 0 || (parts.length == 1 && address.charAt(Math.max(0, end - 1)) == '/')) {
            return new Split(address, null);
        }
        return new Split(
                address.substring(0, start) + address.substring(end + 1),
                new Login(decoded(parts[0]), parts.length > 1 ? decoded(parts[1]) : ""));
    }

    /** A % that starts no escape stands for itself, and so does +. */
    private static String decoded(String text) {
        return ESCAPES.matcher(text)
                .replaceAll(escapes ->
                        Matcher.quoteReplacement(URLDecoder.decode(escapes.group(), StandardCharsets.UTF_8)));
    }

    Socks5.Authentication.Factory forSocks() {
        return new Socks5.UsernamePasswordAuthenticationFactory(user, password, StandardCharsets.UTF_8);
    }

    Authentication.Result forProxy(URI proxy) {
        return new BasicAuthentication.BasicResult(
                proxy, HttpHeader.PROXY_AUTHORIZATION, user, password, StandardCharsets.UTF_8);
    }

    /** The value of an authorization header (RFC 7617). */
    String basic() {
        return "Basic " + Base64.getEncoder().encodeToString((user + ":" + password).getBytes(StandardCharsets.UTF_8));
    }
}
