package dev.lensfx.studio;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.lensfx.LensFxException;
import dev.lensfx.internal.job.JobSpec;
import dev.lensfx.internal.render.DevicePool;
import dev.lensfx.internal.text.Json;
import dev.lensfx.internal.text.Message;
import dev.lensfx.internal.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The server of {@code lensfx studio}, on loopback. */
public final class Studio implements AutoCloseable {
    private static final int MOST_FORM_BYTES = 8 << 20;
    private static final int PIECE = 1 << 16;
    private static final int THREADS = 8;
    private static final String POLICY =
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' blob:;"
                    + " connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
    private static final Map<String, String> TYPES =
            Map.of("html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");

    private final HttpServer server;
    private final ExecutorService threads =
            Executors.newFixedThreadPool(THREADS, task -> new Thread(task, "lensfx-studio"));
    private final ProgressStatus activity = new ProgressStatus();
    private final RequestGuard guard;
    private final UploadStore uploads;
    private final StudioSession session;
    private final BooleanSupplier warm;

    /**
     * Starts to listen.
     *
     * @param port 0 for any that is free
     * @param warm whether the devices have their kernels yet
     */
    public Studio(JobSpec job, @Nullable Path photo, int port, DevicePool devices, BooleanSupplier warm) {
        this(job, photo, port, devices, warm, UploadStore.MOST_MEGABYTES * 1_000_000L);
    }

    Studio(
            JobSpec job,
            @Nullable Path photo,
            int port,
            DevicePool devices,
            BooleanSupplier warm,
            long mostUploadBytes) {
        // A small answer would otherwise wait 40 ms for the browser's acknowledgement.
        System.getProperties().putIfAbsent("sun.net.httpserver.nodelay", "true");
        this.warm = warm;
        try {
            this.uploads = new UploadStore(mostUploadBytes);
        } catch (IOException failure) {
            throw new LensFxException("cannot make a temporary folder: " + Text.reason(failure), failure);
        }
        try {
            this.session = new StudioSession(job, photo, uploads, activity, devices);
            this.server = HttpServer.create(
                    new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port), 0);
        } catch (IOException failure) {
            uploads.close();
            throw new LensFxException("cannot listen on port " + port + ": " + Text.reason(failure), failure);
        } catch (RuntimeException failure) {
            uploads.close();
            throw failure;
        }
        this.guard = new RequestGuard(server.getAddress().getPort());
        server.createContext("/", this::serve);
        server.setExecutor(threads);
        server.start();
    }

    /** With the secret. */
    public String address() {
        return guard.address();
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
                send(exchange, error.status, "text/plain", bytes(String.valueOf(error.getMessage())));
            } catch (LensFxException | IllegalArgumentException failure) {
                send(exchange, 422, "text/plain", bytes(session.worded(Message.from(failure))));
            } catch (IOException | RuntimeException | OutOfMemoryError failure) {
                send(exchange, 500, "text/plain", bytes(session.worded(Message.of(failure))));
            }
        }
    }

    private void route(HttpExchange exchange, String name) throws IOException {
        switch (exchange.getRequestMethod() + " " + name) {
            case "GET start" -> send(exchange, 200, "application/json", bytes(Json.of(session.describe())));
            case "GET activity" ->
                send(
                        exchange,
                        200,
                        "application/json",
                        bytes(Json.of(
                                warm.getAsBoolean()
                                        ? activity.describe()
                                        : Map.of(
                                                "text",
                                                "compiling the kernels, which takes a while the first time",
                                                "share",
                                                -1))));
            case "POST upload" -> upload(exchange);
            case "POST open" -> send(exchange, session.openOffered(formOf(exchange)));
            case "POST render" -> send(exchange, session.render(formOf(exchange)));
            default -> sendPageFile(exchange, name.isEmpty() ? "index.html" : name);
        }
    }

    private void upload(HttpExchange exchange) throws IOException {
        FormData form = FormData.parse(
                Objects.requireNonNullElse(exchange.getRequestURI().getRawQuery(), ""));
        try {
            session.offer(
                    form.choice("role", StudioSession.FileRole.values()),
                    uploads.store(form.text("name"), exchange.getRequestBody()));
        } catch (IOException | RuntimeException failure) {
            session.dropOffers();
            throw failure;
        }
        send(exchange, 200, "text/plain", bytes("stored"));
    }

    private static FormData formOf(HttpExchange exchange) throws IOException {
        byte[] body = exchange.getRequestBody().readNBytes(MOST_FORM_BYTES + 1);
        if (body.length > MOST_FORM_BYTES) {
            throw new HttpError(413, "the request is too large");
        }
        return FormData.parse(new String(body, StandardCharsets.UTF_8));
    }

    private static void sendPageFile(HttpExchange exchange, String name) throws IOException {
        boolean named = exchange.getRequestMethod().equals("GET") && name.matches("[a-z]+\\.(html|css|js|svg)");
        try (InputStream file = named ? Studio.class.getResourceAsStream("page/" + name) : null) {
            if (file == null) {
                throw new HttpError(404, "the studio has no such page");
            }
            send(
                    exchange,
                    200,
                    TYPES.getOrDefault(name.substring(name.indexOf('.') + 1), "text/plain"),
                    file.readAllBytes());
        }
    }

    /** A line of JSON, and then the file. */
    private static void send(HttpExchange exchange, StudioSession.Response answer) throws IOException {
        send(exchange, 200, "application/octet-stream", bytes(Json.of(answer.facts()) + "\n"), answer.file());
    }

    private static void send(HttpExchange exchange, int status, String type, byte[]... parts) throws IOException {
        exchange.getResponseHeaders().set("Content-Type", type + "; charset=utf-8");
        exchange.sendResponseHeaders(
                status, Arrays.stream(parts).mapToLong(part -> part.length).sum());
        for (byte[] part : parts) {
            // The server keeps a buffer of twice the largest piece for each connection.
            for (int done = 0; done < part.length; done += PIECE) {
                exchange.getResponseBody().write(part, done, Math.min(PIECE, part.length - done));
            }
        }
    }

    private static byte[] bytes(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdown();
        uploads.close();
    }
}
