package dev.lensfx.studio;

import com.sun.net.httpserver.HttpExchange;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;

/** Lets in only the page that was opened at the secret address. */
final class RequestGuard {
    private static final int SECRET_BYTES = 18;

    private final int port;
    private final String prefix;

    RequestGuard(int port) {
        byte[] secret = new byte[SECRET_BYTES];
        new SecureRandom().nextBytes(secret);
        this.port = port;
        this.prefix = "/" + HexFormat.of().formatHex(secret) + "/";
    }

    String address() {
        return "http://127.0.0.1:" + port + prefix;
    }

    /** Throws unless the request may be answered. Returns what follows the secret in its path. */
    String admit(HttpExchange exchange) {
        // Against DNS rebinding: another site can point its own name at 127.0.0.1, but cannot send our Host.
        List<String> hosts = exchange.getRequestHeaders().getOrDefault("Host", List.of());
        String portPart = port == 80 ? "" : ":" + port;
        if (hosts.size() != 1
                || !List.of("127.0.0.1" + portPart, "localhost" + portPart).contains(hosts.get(0))) {
            throw new HttpError(403, "this is not the studio's address");
        }
        List<String> origins = exchange.getRequestHeaders().getOrDefault("Origin", List.of());
        if (!origins.stream().allMatch(("http://" + hosts.get(0))::equals)) {
            throw new HttpError(403, "the studio answers its own page only");
        }
        String path = String.valueOf(exchange.getRequestURI().getRawPath());
        byte[] given =
                path.substring(0, Math.min(path.length(), prefix.length())).getBytes(StandardCharsets.UTF_8);
        if (!MessageDigest.isEqual(given, prefix.getBytes(StandardCharsets.UTF_8))) {
            throw new HttpError(403, "open the whole address that lensfx studio has printed");
        }
        return path.substring(prefix.length());
    }
}
