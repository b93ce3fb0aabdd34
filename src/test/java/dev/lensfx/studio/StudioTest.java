package dev.lensfx.studio;

import static dev.lensfx.Pictures.psnr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.lensfx.Fixtures;
import dev.lensfx.cli.DocsTest;
import dev.lensfx.cli.Request;
import dev.lensfx.effect.TestDevice;
import dev.lensfx.image.Image;
import dev.lensfx.internal.device.DevicePool;
import dev.lensfx.internal.estimate.DownloadListener;
import dev.lensfx.internal.job.DepthOptions;
import dev.lensfx.internal.job.JobSpec;
import dev.lensfx.internal.job.Verb;
import dev.lensfx.io.Images;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import java.util.logging.StreamHandler;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The server's guards, and what the page is told. */
class StudioTest {
    private static final String PREVIEW = "photo=1&depth=2&view=result&width=480&height=300";

    private static final StudioLimits LIMITS = new StudioLimits(100_000, 150_000, 2, 3_000_000, Duration.ofSeconds(60));

    @TempDir
    Path folder;

    private Studio studio;
    private URI address;

    private record Reply(int status, String head, byte[] body) {
        String text() {
            return new String(body, StandardCharsets.UTF_8).lines().findFirst().orElse("");
        }

        Image picture() {
            return Images.read(
                    Arrays.copyOfRange(body, text().getBytes(StandardCharsets.UTF_8).length + 1, body.length));
        }
    }

    @BeforeEach
    void start() {
        start(LIMITS);
    }

    private void start(StudioLimits limits) {
        JobSpec job = JobSpec.of(Verb.DOF).with(DepthOptions.DEPTH, Fixtures.CHESS_DEPTH.toString());
        studio = new Studio(job, Fixtures.CHESS, 0, devices(), () -> true, limits);
        address = URI.create(studio.address());
    }

    private static DevicePool devices() {
        return DevicePool.of(List.of(TestDevice.fastestEngine()));
    }

    @AfterEach
    void stop() {
        studio.close();
    }

    /** By hand, since HTTP clients do not let their callers choose the host. */
    private Reply send(String requestLine, String headers, byte[] body) throws IOException {
        try (Socket socket = new Socket(address.getHost(), address.getPort())) {
            socket.getOutputStream()
                    .write((requestLine + " HTTP/1.1\r\n" + headers + "Connection: close\r\nContent-Length: "
                                    + body.length + "\r\n\r\n")
                            .getBytes(StandardCharsets.UTF_8));
            socket.getOutputStream().write(body);
            byte[] all = socket.getInputStream().readAllBytes();
            String head = new String(all, StandardCharsets.ISO_8859_1).split("\r\n\r\n", 2)[0];
            return new Reply(
                    Integer.parseInt(head.substring(9, 12)),
                    head,
                    Arrays.copyOfRange(all, head.length() + 4, all.length));
        }
    }

    private String ownHost() {
        return "Host: " + address.getAuthority() + "\r\n";
    }

    private Reply post(String name, byte[] body) throws IOException {
        return send("POST " + address.getPath() + name, ownHost(), body);
    }

    private Reply post(String name, String form) throws IOException {
        return post(name, form.getBytes(StandardCharsets.UTF_8));
    }

    @Test
    void everyRequestNeedsTheSecretOurHostAndOurOrigin() throws IOException {
        byte[] none = {};
        assertThat(address.getHost()).isEqualTo("127.0.0.1");
        assertThat(address.getPath()).matches("/\\p{XDigit}{36}/");
        Reply page =
                send("GET " + address.getPath(), ownHost() + "Origin: http://" + address.getAuthority() + "\r\n", none);
        assertThat(page.status()).isEqualTo(200);
        assertThat(page.head())
                .contains("default-src 'none'; script-src 'self';")
                .doesNotContain("unsafe");
        for (String name : List.of("", "studio.js", "chess.jpg", "start", "activity", "render", "upload")) {
            for (String prefix : List.of("/", "/" + "0".repeat(36) + "/")) {
                for (String method : List.of("GET ", "HEAD ", "POST ")) {
                    assertThat(send(method + prefix + name, ownHost(), none).status())
                            .isEqualTo(403);
                }
            }
            for (String headers : List.of(
                    "",
                    "Host: example.test:" + address.getPort() + "\r\n",
                    ownHost() + "Origin: http://example.test\r\n",
                    ownHost() + "Origin: null\r\n",
                    ownHost() + "Origin: http://127.0.0.1:1\r\n")) {
                assertThat(send("POST " + address.getPath() + name, headers, none)
                                .status())
                        .isEqualTo(403);
            }
        }
    }

    @Test
    void noRequestNamesAFile() throws IOException {
        for (String name : List.of("../Studio.class", "..%2fStudio.class", "page/index.html", "missing.js")) {
            assertThat(send("GET " + address.getPath() + name, ownHost(), new byte[0])
                            .status())
                    .isEqualTo(404);
        }
        for (String option : List.of(
                "depth", "matte", "mask", "focus-mask", "aperture", "depth-model", "output", "max-megapixels")) {
            assertThat(post("render", PREVIEW + "&--" + option + "=" + Fixtures.CHESS)
                            .text())
                    .isEqualTo("the page cannot set --" + option);
        }
        for (String role : List.of("photo", "depth", "matte", "mask", "focus-mask")) {
            assertThat(post("render", role + "=" + Fixtures.CHESS + "&" + PREVIEW)
                            .status())
                    .isEqualTo(410);
        }
        Path outside = folder.resolve("outside.png");
        String name = URLEncoder.encode("../../.." + outside, StandardCharsets.UTF_8);
        assertThat(post("upload?name=" + name, Files.readAllBytes(Fixtures.CHESS_DEPTH))
                        .status())
                .isEqualTo(200);
        assertThat(outside).doesNotExist();
    }

    @Test
    void aBadRequestCostsOnlyItself() throws IOException {
        byte[] before = post("render", PREVIEW).body();
        assertThat(post("upload?name=big.png", new byte[100_001]).status()).isEqualTo(413);
        assertThat(post("upload?name=z.png", "no picture").text()).startsWith("cannot read z.png: it is not a picture");
        for (String field : List.of(
                "stroke=focus,0.1,0.5",
                "stroke=depth,0.1,0,0.5,0.5",
                "stroke=smudge,0.1,0,0.5,0.5",
                "stroke=blur,0.1,0,0.5,NaN",
                "crop=0,0,1921,1",
                "crop=0,0,0,1",
                "crop=-1,0,1,1",
                "crop=1,1",
                "width=0")) {
            assertThat(post("render", field + "&" + PREVIEW).status()).as(field).isEqualTo(422);
        }
        assertThat(post("render", PREVIEW).body()).isEqualTo(before);
    }

    @Test
    void headIsAnsweredWithoutABodyOrAWarning() throws IOException {
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        StreamHandler handler = new StreamHandler(log, new SimpleFormatter());
        Logger logger = Logger.getLogger("com.sun.net.httpserver");
        logger.addHandler(handler);
        try {
            Reply head = send("HEAD " + address.getPath(), ownHost(), new byte[0]);
            assertThat(head.status()).isEqualTo(200);
            assertThat(head.body()).isEmpty();
            assertThat(head.head())
                    .containsIgnoringCase("Content-Length: "
                            + send("GET " + address.getPath(), ownHost(), new byte[0])
                                    .body()
                                    .length);
            assertThat(send("HEAD /", ownHost(), new byte[0]).status()).isEqualTo(403);
        } finally {
            logger.removeHandler(handler);
            handler.close();
        }
        assertThat(log.toString(StandardCharsets.UTF_8)).isEmpty();
    }

    @Test
    void aRequestThatNeverArrivesIsCutOff() throws IOException {
        studio.close();
        start(new StudioLimits(100_000, 150_000, 2, 3_000_000, Duration.ofMillis(200)));
        String unsent = " HTTP/1.1\r\n" + ownHost() + "Content-Length: 9\r\n\r\nx";
        for (String part : List.of(
                "GET / HT",
                "POST /" + unsent,
                "POST " + address.getPath() + "render" + unsent,
                "POST " + address.getPath() + "upload?name=a.png" + unsent)) {
            try (Socket socket = new Socket(address.getHost(), address.getPort())) {
                socket.setSoTimeout(60_000);
                socket.getOutputStream().write(part.getBytes(StandardCharsets.UTF_8));
                // This returns only once the server has closed the connection.
                assertThat(socket.getInputStream().readAllBytes())
                        .asString(StandardCharsets.UTF_8)
                        .doesNotContain("200 OK");
            }
        }
    }

    @Test
    void theUploadThatHasGoneUnusedForLongestMakesRoom() throws IOException {
        byte[] map = Files.readAllBytes(Fixtures.CHESS_DEPTH);
        String code = "view=code&photo=1&depth=";
        assertThat(post("upload?name=a.png", map).text()).contains("\"id\":\"3\"");
        post("upload?name=b.png", map);
        assertThat(post("render", code + 3).text()).contains("--depth=a.png");
        post("upload?name=c.png", map);
        assertThat(post("render", code + 4).status()).isEqualTo(410);
        for (int id : new int[] {2, 3, 5}) {
            assertThat(post("render", code + id).status()).isEqualTo(200);
        }
    }

    @Test
    void onlySoManyPhotosAndPixelsStayOpen() {
        PhotoCache cache = new PhotoCache(LIMITS);
        List<Path> opened = new ArrayList<>();
        Path chess = Fixtures.CHESS;
        Path map = Fixtures.CHESS_DEPTH;
        Path small = Fixtures.CHESS_EXR;
        Path tiny = Path.of("testdata/formats/progressive.jpg");
        // The chess picture and its map have 2 megapixels each, so only one of them fits.
        for (Path photo : List.of(chess, small, chess, tiny, chess, small, map, chess)) {
            cache.get(Map.of(FileRole.PHOTO, photo), () -> {
                opened.add(photo);
                return PreviewSession.of(photo, JobSpec.of(Verb.DOF), DownloadListener.FORBIDDEN, devices());
            });
        }
        assertThat(opened).containsExactly(chess, small, tiny, small, map, chess);
    }

    @Test
    void theAmountIsTheBackgroundsUnlessTheStrengthIsGiven() throws IOException {
        String code = "view=code&photo=1&depth=2";
        assertThat(post("render", code).text()).doesNotContain("radius", "highlights");
        assertThat(post("render", code + "&--background-radius=9").text()).contains("--background-radius=9");
        assertThat(post("render", code + "&--radius=9").text())
                .contains("--radius=9")
                .doesNotContain("background");
        assertThat(post("render", code + "&--focal-length=50&--f-number=2&--radius=9")
                        .text())
                .contains("--f-number=2")
                .doesNotContain("--radius", "--background-radius");
    }

    @Test
    void theSampleIsTheChessScene() throws IOException {
        for (Path file : List.of(Fixtures.CHESS, Fixtures.CHESS_DEPTH)) {
            assertThat(file)
                    .hasBinaryContent(send("GET " + address.getPath() + file.getFileName(), ownHost(), new byte[0])
                            .body());
        }
    }

    @Test
    void aPreviewLooksLikeTheResultScaledDown() throws IOException {
        String form = "photo=1&depth=2&width=960&height=600&--radius=32&--subject-at=985,540&--format=png&view=";
        Image saved = post("render", form + "file").picture();
        assertThat(saved.width()).isEqualTo(960);
        assertThat(psnr(post("render", form + "result").picture(), saved)).isGreaterThan(32);
    }

    @Test
    void aPreviewGivesWayToANewerOneOfItsOwnTab() throws IOException {
        CountDownLatch waiting = new CountDownLatch(1);
        Semaphore opened = new Semaphore(0);
        DevicePool slow = new DevicePool(
                () -> {
                    waiting.countDown();
                    opened.acquireUninterruptibly();
                    return List.of(TestDevice.fastestEngine());
                },
                1,
                (failed, failure) -> null,
                System::nanoTime);
        try (FileStore store = new FileStore(LIMITS)) {
            StudioSession session = new StudioSession(JobSpec.of(Verb.DOF), Fixtures.CHESS_EXR, store, slow, LIMITS);
            List<String> ends = Collections.synchronizedList(new ArrayList<>());
            List<Thread> threads = new ArrayList<>();
            for (int radius = 1; radius <= 4; radius++) {
                FormData form = FormData.parse(
                        "photo=1&view=result&width=64&--highlights=0&--radius=" + radius + "&tab=" + (radius == 3));
                Thread thread = new Thread(() -> ends.add(form.text("--radius")
                        + (catchThrowable(() -> session.render(form)) == null ? " done" : " dropped")));
                thread.start();
                threads.add(thread);
                while (waiting.getCount() > 0 || (radius > 1 && thread.getState() != Thread.State.BLOCKED)) {
                    Thread.onSpinWait();
                }
            }
            opened.release(40);
            threads.forEach(thread -> assertThatCode(thread::join).doesNotThrowAnyException());
            assertThat(ends).containsExactlyInAnyOrder("1 dropped", "2 dropped", "3 done", "4 done");
        }
    }

    @Test
    void theJavaOfEveryOptionCompiles() throws IOException {
        StringBuilder statements = new StringBuilder();
        for (String line : List.of(
                "--focus 2 --focus-band 0.5 --look mirror --grain auto --highlights"
                        + " 0.5 --radius 2% --bits 16 --strip --depth estimate",
                "--focus 1..inf --depth-range 1,9 --depth-kind distance --depth-channel"
                        + " a\"b\\u0022\n --method mix --light stored --holes zero",
                "--subject-at 1,2% --focus-band 1,2 --band 1,2,3,4 --blades 5 --matte"
                        + " C:\\u\\m.png --depth-orientation shown --repair off")) {
            statements.append(CodeSnippets.java(
                    Request.parse(("dof a -o b " + line).split(" ")).job(), "\"in\".jpg", "out.jpg"));
        }
        Path page = Files.writeString(folder.resolve("page.md"), "```java\n" + statements + "```");
        Path source = Files.writeString(
                folder.resolve("Example.java"), DocsTest.examples(page).get(0));
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(
                                null,
                                null,
                                null,
                                "-proc:none",
                                "-cp",
                                System.getProperty("java.class.path"),
                                source.toString()))
                .as(statements.toString())
                .isZero();
    }

    @Test
    void aCommandIsQuotedForItsShell() {
        assertThat(CodeSnippets.command(JobSpec.of(Verb.DOF), "-it's $x.jpg", "a.jpg", false))
                .isEqualTo("lensfx dof './-it'\\''s $x.jpg' -o a.jpg");
        assertThat(CodeSnippets.command(JobSpec.of(Verb.DOF), "it's.jpg", "a,b.jpg", true))
                .isEqualTo("lensfx dof 'it''s.jpg' -o 'a,b.jpg'");
    }

    @Test
    void theAddressForTheBrowserLeadsToTheStudioOnce() throws IOException {
        String ticket = URI.create(studio.oneTimeAddress()).getPath();
        assertThat(ticket).isNotEqualTo(address.getPath());
        Reply first = send("GET " + ticket, ownHost(), new byte[0]);
        assertThat(first.status()).isEqualTo(303);
        assertThat(first.head()).contains("Location: " + address.getPath());
        assertThat(send("GET " + ticket, ownHost(), new byte[0]).status()).isEqualTo(403);
    }
}
