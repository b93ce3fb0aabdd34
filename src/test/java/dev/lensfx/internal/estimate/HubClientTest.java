package dev.lensfx.internal.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.lensfx.Exhaustive;
import dev.lensfx.internal.system.Hashes;
import dev.lensfx.internal.system.Message;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Downloads from a hub on loopback. */
class HubClientTest {
    static final byte[] CONTENT = "a model ".repeat(9000).getBytes(StandardCharsets.US_ASCII);
    static final HubFile FILE = new HubFile(
            "Tiny",
            "owner/tiny",
            "abc",
            "onnx/model.onnx",
            CONTENT.length,
            HexFormat.of().formatHex(Hashes.sha256().digest(CONTENT)));

    private interface Answer {
        void to(HttpExchange exchange) throws IOException, InterruptedException;
    }

    @TempDir
    Path folder;

    private final Map<String, String> environment = new HashMap<>();
    private final List<String> asked = new CopyOnWriteArrayList<>();
    private final List<String> authorizations = new CopyOnWriteArrayList<>();
    private final List<Long> waits = new CopyOnWriteArrayList<>();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private volatile Answer answer = exchange -> send(exchange, CONTENT, CONTENT.length);
    private HttpServer server;
    private String address;

    private static void send(HttpExchange exchange, byte[] content, int count) throws IOException {
        exchange.sendResponseHeaders(200, content.length);
        exchange.getResponseBody().write(content, 0, count);
        exchange.getResponseBody().flush();
    }

    @BeforeEach
    void serve() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.setExecutor(threads);
        server.createContext("/", exchange -> {
            asked.add(exchange.getRequestURI().toString());
            authorizations.add(String.valueOf(exchange.getRequestHeaders().getFirst("Authorization")));
            try (exchange) {
                if (exchange.getRequestURI().getPath().equals("/stored")) {
                    answer.to(exchange);
                } else {
                    exchange.getResponseHeaders().add("Location", "/stored");
                    exchange.sendResponseHeaders(302, -1);
                }
            } catch (InterruptedException stopped) {
                Thread.currentThread().interrupt();
            }
        });
        server.start();
        address = "http://127.0.0.1:" + server.getAddress().getPort();
        environment.putAll(Map.of("HOME", folder.toString(), "HF_ENDPOINT", address + "/"));
    }

    @AfterEach
    void stop() {
        threads.shutdownNow();
        server.stop(0);
    }

    private Path fetch() {
        return new HubClient(environment, time -> waits.add(time.toSeconds())).fetch(FILE, DownloadListener.SILENT);
    }

    private String[] cached() {
        return folder.resolve(".cache/lensfx/models").toFile().list();
    }

    @Test
    void thePinnedRevisionIsAnnouncedAndFetchedOnce() {
        List<String> lines = new ArrayList<>();
        DownloadListener told = new DownloadListener() {
            @Override
            public void started(String line, long bytes) {
                lines.add(line);
            }
        };
        assertThat(new HubClient(environment).fetch(FILE, told))
                .hasBinaryContent(CONTENT)
                .isEqualTo(new HubClient(environment).fetch(FILE, told));
        assertThat(asked).containsExactly("/owner/tiny/resolve/abc/onnx/model.onnx", "/stored");
        assertThat(lines)
                .containsExactly("downloading the depth model Tiny (0.072 MB) from " + address + "/owner/tiny");
    }

    @Test
    @Exhaustive
    void aCutAWrongARefusedAndAStalledDownloadLeaveNothing() {
        environment.put("HF_HUB_DOWNLOAD_TIMEOUT", "1");
        Map<String, Answer> failures = Map.of(
                "the download failed", exchange -> send(exchange, CONTENT, 5000),
                "another SHA-256", exchange -> send(exchange, new byte[CONTENT.length], CONTENT.length),
                "another file", exchange -> send(exchange, new byte[2 * CONTENT.length], 2 * CONTENT.length),
                "HTTP 403", exchange -> exchange.sendResponseHeaders(403, -1),
                "timed out",
                        exchange -> {
                            send(exchange, CONTENT, 5000);
                            new CountDownLatch(1).await();
                        });
        failures.forEach((reason, failing) -> {
            answer = failing;
            Throwable failure = Assertions.catchThrowable(this::fetch);
            assertThat(Message.from(failure).commandLine())
                    .contains(reason, " as " + folder.resolve(".cache/lensfx/models/tiny-"), "--depth.");
            assertThat(cached()).isEmpty();
        });
    }

    private static Answer status(int code, String retryAfter) {
        return exchange -> {
            exchange.getResponseHeaders().add("Retry-After", retryAfter);
            exchange.sendResponseHeaders(code, -1);
        };
    }

    /** The last one holds from then on. */
    private void answerInTurn(Answer... answers) {
        AtomicInteger turn = new AtomicInteger();
        answer = exchange -> answers[Math.min(turn.getAndIncrement(), answers.length - 1)].to(exchange);
    }

    @Test
    void aBusyServerIsAskedAgainAfterTheWaitThatItNames() {
        answerInTurn(
                status(429, "7"),
                status(408, "soon"),
                status(503, "Thu, 01 Jan 2015 00:00:00 GMT"),
                status(500, "0"),
                answer);
        assertThat(fetch()).hasBinaryContent(CONTENT);
        assertThat(waits).containsExactly(7L, 2L, 4L, 8L);
    }

    @Test
    void theHubsRateLimitSetsTheWait() {
        answerInTurn(
                exchange -> {
                    exchange.getResponseHeaders().add("RateLimit", "\"resolvers\";r=0;t=212");
                    exchange.sendResponseHeaders(429, -1);
                },
                answer);

        assertThat(fetch()).hasBinaryContent(CONTENT);
        assertThat(waits).containsExactly(212L);
    }

    @Test
    void triesAndWaitsAreBounded() {
        answer = status(502, "");
        assertThatThrownBy(this::fetch).hasMessageContaining("HTTP 502");
        for (String never : List.of("86400", "Fri, 01 Jan 2100 00:00:00 GMT")) {
            answer = status(429, never);
            assertThatThrownBy(this::fetch).hasMessageContainingAll("HTTP 429", "try again in");
        }
        answer = status(404, "");
        assertThatThrownBy(this::fetch).hasMessageContaining("HTTP 404");
        assertThat(waits).containsExactly(1L, 2L, 4L, 8L, 8L);
        assertThat(cached()).isEmpty();
    }

    @Test
    void aBrokenDownloadGoesOnWhereItWas() {
        List<Integer> starts = new CopyOnWriteArrayList<>();
        answerInTurn(exchange -> send(exchange, CONTENT, 8000), exchange -> {
            int start = Integer.parseInt(
                    exchange.getRequestHeaders().getFirst("Range").replaceAll("bytes=|-", ""));
            starts.add(start);
            exchange.getResponseHeaders()
                    .add("Content-Range", "bytes " + start + "-" + (CONTENT.length - 1) + "/" + CONTENT.length);
            exchange.sendResponseHeaders(206, CONTENT.length - start);
            exchange.getResponseBody().write(CONTENT, start, 8000);
            exchange.getResponseBody().flush();
        });
        assertThat(fetch()).hasBinaryContent(CONTENT);
        assertThat(starts).containsExactly(8000, 16000, 24000, 32000, 40000, 48000, 56000, 64000);
    }

    @Test
    void aServerThatIgnoresTheRangeStillGivesTheFile() {
        answerInTurn(exchange -> send(exchange, CONTENT, 5001), answer);
        assertThat(fetch()).hasBinaryContent(CONTENT);
    }

    @Test
    void theTokenNeverCrossesARedirectAndAnExpiredOneIsDropped() {
        environment.put("HF_TOKEN", "hf_example");
        answerInTurn(status(401, ""), answer);
        assertThat(fetch()).hasBinaryContent(CONTENT);
        assertThat(authorizations).containsExactly("Bearer hf_example", "null", "null", "null");
    }

    @Test
    void twoAtOnceBothGetTheWholeFile() {
        CountDownLatch both = new CountDownLatch(2);
        answer = exchange -> {
            send(exchange, CONTENT, 5000);
            both.countDown();
            both.await();
            exchange.getResponseBody().write(CONTENT, 5000, CONTENT.length - 5000);
        };
        CompletableFuture<Path> other = CompletableFuture.supplyAsync(this::fetch, threads);
        assertThat(fetch()).hasBinaryContent(CONTENT).isEqualTo(other.join());
        assertThat(cached()).hasSize(1);
    }

    @Test
    void offlineOrUnaskedOnlyTheCachesCount() throws IOException {
        assertThatThrownBy(() -> new HubClient(environment).fetch(FILE, DownloadListener.FORBIDDEN))
                .hasMessageContaining("DepthModel.download");
        environment.put("HF_HUB_OFFLINE", "1");
        assertThatThrownBy(this::fetch).hasMessageContaining("HF_HUB_OFFLINE");
        Path theirs = Files.createDirectories(folder.resolve("hf/hub/models--owner--tiny/snapshots/abc/onnx"))
                .resolve("model.onnx");
        Files.write(theirs, CONTENT);
        environment.put("HF_HOME", "~/hf");
        assertThat(fetch()).isEqualTo(theirs);
        assertThat(asked).isEmpty();
    }

    /** The one server plays both parts: a proxy is asked for the whole address, and a hub for its path. */
    @Test
    void aProxyIsUsedUnlessTheHostIsExempt() throws IOException {
        // A client does not go through a proxy to reach the proxy's own address.
        environment.put("HTTP_PROXY", address.replace("127.0.0.1", "localhost"));
        Files.delete(fetch());
        assertThat(asked).hasSize(2).allMatch(request -> request.startsWith(address));
        asked.clear();
        environment.put("no_proxy", "localhost, 127.0.0.1");
        fetch();
        assertThat(asked).hasSize(2).allMatch(request -> request.startsWith("/"));
    }
}
