package dev.lensfx.studio;

import com.sun.net.httpserver.HttpExchange;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Lets in only the page that was opened at the secret address. */
final class RequestGuard {
    private static final int SECRET_BYTES = 18;

    /** Enough for a browser to start. */
    private static final Duration TICKET_LIFE = Duration.ofMinutes(2);

    private record Ticket(String path, Instant end) {}

    private final int port;
    private final String prefix = secretPath();
    private @Nullable Ticket ticket;

    RequestGuard(int port) {
        this.port = port;
    }

    private static String secretPath() {
        byte[] secret = new byte[SECRET_BYTES];
        new SecureRandom().nextBytes(secret);
        return "/" + HexFormat.of().formatHex(secret) + "/";
    }

    String address() {
        return "http://127.0.0.1:" + port + prefix;
    }

    /** An address that leads to {@link #address} once. */
    synchronized String newTicket() {
        ticket = new Ticket(secretPath(), Instant.now().plus(TICKET_LIFE));
        return "http://127.0.0.1:" + port + ticket.path();
    }

    private synchronized boolean redeem(String path) {
        boolean valid = ticket != null
                && startsWith(path, ticket.path())
                && Instant.now().isBefore(ticket.end());
        ticket = valid ? null : ticket;
        return valid;
    }

    /** In a time that does not tell how much of the secret was right. */
    private static boolean startsWith(String path, String secret) {
        return MessageDigest.isEqual(
                path.substring(0, Math.min(path.length(), secret.length())).getBytes(StandardCharsets.UTF_8),
                secret.getBytes(StandardCharsets.UTF_8));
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
        if (redeem(path)) {
            exchange.getResponseHeaders().set("Location", prefix);
            throw new HttpError(303, "the studio is at the address in Location");
        }
        if (!startsWith(path, prefix)) {
            throw new HttpError(403, "open the whole address that lensfx studio has printed");
        }
        return path.substring(prefix.length());
    }
}
