package dev.lensfx.studio;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.lensfx.LensFxException;
import dev.lensfx.internal.device.DevicePool;
import dev.lensfx.internal.job.JobSpec;
import dev.lensfx.internal.system.Json;
import dev.lensfx.internal.system.Message;
import dev.lensfx.internal.system.Text;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The server of {@code lensfx studio}, on loopback. */
public final class Studio implements AutoCloseable {
    private static final int MOST_FORM_BYTES = 8 << 20;
    private static final int WRITE_BYTES = 1 << 16;
    private static final String POLICY =
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' blob:;"
                    + " connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
    private static final Map<String, String> TYPES = Map.of(
            "html", "text/html; charset=utf-8",
            "css", "text/css; charset=utf-8",
            "js", "text/javascript; charset=utf-8",
            "svg", "image/svg+xml",
            "jpg", "image/jpeg",
            "png", "image/png");
    private static final Map<String, Object> COMPILING =
            Map.of("text", "compiling the kernels, which takes a while the first time", "share", -1);

    private final HttpServer server;
    private final RequestDeadline deadline;
    private final RequestGuard guard;
    private final FileStore store;
    private final StudioSession session;
    private final BooleanSupplier warm;

    /**
     * Starts to listen.
     *
     * @param port 0 for any that is free
     * @param warm whether the devices have their kernels yet
     */
    public Studio(JobSpec job, @Nullable Path photo, int port, DevicePool devices, BooleanSupplier warm) {
        this(job, photo, port, devices, warm, StudioLimits.DEFAULT);
    }

    Studio(JobSpec job, @Nullable Path photo, int port, DevicePool devices, BooleanSupplier warm, StudioLimits limits) {
        // Turns Nagle's algorithm off. A small answer would otherwise wait 40 ms for a delayed acknowledgement.
        System.getProperties().putIfAbsent("sun.net.httpserver.nodelay", "true");
        this.warm = warm;
        try {
            this.store = new FileStore(limits);
        } catch (IOException failure) {
            throw new LensFxException("cannot make a temporary folder: " + Text.reason(failure), failure);
        }
        try {
            this.session = new StudioSession(job, photo, store, devices, limits);
            this.server = HttpServer.create(
                    new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port), 0);
        } catch (IOException failure) {
            store.close();
            throw new LensFxException("cannot listen on port " + port + ": " + Text.reason(failure), failure);
        } catch (RuntimeException failure) {
            store.close();
            throw failure;
        }
        this.guard = new RequestGuard(server.getAddress().getPort());
        server.createContext("/", this::serve);
        this.deadline = new RequestDeadline(limits.arrival());
        server.setExecutor(deadline);
        server.start();
    }

    /** The page's address, including the secret. */
    public String address() {
        return guard.address();
    }

    /** An address for a browser's command line, which every user of the machine can read. It works only once. */
    public String oneTimeAddress() {
        return guard.newTicket();
    }

    private void serve(HttpExchange exchange) throws IOException {
        try (exchange) {
            Headers headers = exchange.getResponseHeaders();
            headers.set("Content-Security-Policy", POLICY);
            headers.set("X-Content-Type-Options", "nosniff");
            headers.set("Referrer-Policy", "same-origin");
            headers.set("Cross-Origin-Resource-Policy", "same-origin");
            headers.set("Cache-Control", "no-store");
            try {
                route(exchange, guard.admit(exchange));
            } catch (HttpError error) {
                sendError(exchange, error.status, Message.from(error));
            } catch (DepthUnavailableException failure) {
                sendError(exchange, HttpError.NO_DEPTH, Message.from(failure));
            } catch (LensFxException | IllegalArgumentException failure) {
                sendError(exchange, 422, Message.from(failure));
            } catch (IOException | RuntimeException | OutOfMemoryError failure) {
                sendError(exchange, 500, Message.of(failure));
            }
        }
    }

    private void route(HttpExchange exchange, String name) throws IOException {
        String method = isHead(exchange) ? "GET" : exchange.getRequestMethod();
        switch (method + " " + name) {
            case "GET start" -> sendJson(exchange, session.describe());
            case "GET activity" -> sendJson(exchange, warm.getAsBoolean() ? session.activity() : COMPILING);
            case "GET thumbnail" -> send(exchange, 200, "image/jpeg", session.thumbnail(query(exchange, "id")));
            case "GET swatch" -> send(exchange, 200, "image/jpeg", Thumbnails.ofLens(query(exchange, "name")));
            case "POST pair" -> sendJson(exchange, session.pair(formOf(exchange)));
            case "POST upload" -> upload(exchange);
            case "POST render" -> render(exchange);
            case "POST cancel" -> {
                session.cancel(query(exchange, "tab"));
                sendJson(exchange, Map.of());
            }
            default -> sendPageFile(exchange, method, name.isEmpty() ? "index.html" : name);
        }
    }

    private static String query(HttpExchange exchange, String field) {
        String encoded = Objects.requireNonNullElse(exchange.getRequestURI().getRawQuery(), "");
        return FormData.parse(encoded).text(field);
    }

    private void upload(HttpExchange exchange) throws IOException {
        String id = store.store(query(exchange, "name"), exchange.getRequestBody());
        deadline.arrived();
        sendJson(exchange, session.inspect(id));
    }

    private FormData formOf(HttpExchange exchange) throws IOException {
        byte[] body = exchange.getRequestBody().readNBytes(MOST_FORM_BYTES + 1);
        if (body.length > MOST_FORM_BYTES) {
            throw new HttpError(413, "the request is too large");
        }
        deadline.arrived();
        return FormData.parse(new String(body, StandardCharsets.UTF_8));
    }

    /** Answers with a line of JSON, and then the file. */
    private void render(HttpExchange exchange) throws IOException {
        StudioSession.Response answer = session.render(formOf(exchange));
        send(exchange, 200, "application/octet-stream", bytes(Json.of(answer.facts()) + "\n"), answer.file());
    }

    private static void sendPageFile(HttpExchange exchange, String method, String name) throws IOException {
        String type = method.equals("GET") && name.matches("[a-z-]+\\.[a-z]+")
                ? TYPES.get(name.substring(name.indexOf('.') + 1))
                : null;
        try (InputStream file = type == null ? null : Studio.class.getResourceAsStream("page/" + name)) {
            if (type == null || file == null) {
                throw new HttpError(404, "the studio has no such page");
            }
            send(exchange, 200, type, file.readAllBytes());
        }
    }

    private void sendError(HttpExchange exchange, int status, Message message) throws IOException {
        send(exchange, status, "text/plain; charset=utf-8", bytes(store.worded(message)));
    }

    private static void sendJson(HttpExchange exchange, Map<String, Object> value) throws IOException {
        send(exchange, 200, "application/json", bytes(Json.of(value)));
    }

    private static void send(HttpExchange exchange, int status, String type, byte[]... parts) throws IOException {
        long length = Arrays.stream(parts).mapToLong(part -> part.length).sum();
        exchange.getResponseHeaders().set("Content-Type", type);
        if (isHead(exchange)) {
            // For HEAD, the JDK logs a warning unless the length is passed as a header.
            exchange.getResponseHeaders().set("Content-Length", Long.toString(length));
            exchange.sendResponseHeaders(status, -1);
            return;
        }
        exchange.sendResponseHeaders(status, length);
        for (byte[] part : parts) {
            // Written in pieces, since the server keeps a buffer of twice the largest write for each connection.
            for (int done = 0; done < part.length; done += WRITE_BYTES) {
                exchange.getResponseBody().write(part, done, Math.min(WRITE_BYTES, part.length - done));
            }
        }
    }

    private static boolean isHead(HttpExchange exchange) {
        return exchange.getRequestMethod().equals("HEAD");
    }

    private static byte[] bytes(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }

    @Override
    public void close() {
        server.stop(0);
        deadline.close();
        session.close();
        store.close();
    }
}
