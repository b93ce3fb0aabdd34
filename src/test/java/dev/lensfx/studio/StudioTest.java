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
import dev.lensfx.internal.job.JobSpec;
import dev.lensfx.internal.job.verbs.DepthOptions;
import dev.lensfx.internal.job.verbs.Verb;
import dev.lensfx.internal.render.DevicePool;
import dev.lensfx.internal.views.Drawing;
import dev.lensfx.io.Images;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The server's guards, and what the page is told. */
class StudioTest {
    private static final String PREVIEW = "view=result&width=480&height=300";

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
        JobSpec job = JobSpec.of(Verb.DOF).with(DepthOptions.DEPTH, Fixtures.CHESS_DEPTH.toString());
        studio = new Studio(
                job, Fixtures.CHESS, 0, DevicePool.of(List.of(TestDevice.fastestEngine())), () -> true, 100_000);
        address = URI.create(studio.address());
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
        for (String name : List.of("", "studio.js", "start", "activity", "render", "upload")) {
            for (String prefix : List.of("/", "/" + "0".repeat(36) + "/")) {
                assertThat(send("GET " + prefix + name, ownHost(), none).status())
                        .isEqualTo(403);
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
        for (String option : List.of("depth", "matte", "mask", "aperture", "depth-model", "output", "max-megapixels")) {
            assertThat(post("render", PREVIEW + "&--" + option + "=" + Fixtures.CHESS)
                            .text())
                    .isEqualTo("the page cannot set --" + option);
        }
        Path outside = folder.resolve("outside.png");
        assertThat(post(
                                "upload?role=matte&name="
                                        + URLEncoder.encode("../../.." + outside, StandardCharsets.UTF_8),
                                "text")
                        .status())
                .isEqualTo(200);
        assertThat(outside).doesNotExist();
    }

    @Test
    void aBadOrHugeUploadCostsOnlyItself() throws IOException {
        byte[] before = post("render", PREVIEW).body();
        assertThat(post("upload?role=photo&name=big.png", new byte[100_001]).status())
                .isEqualTo(413);
        assertThat(post("upload?role=depth&name=z.png", "no picture").status()).isEqualTo(200);
        assertThat(post("open", PREVIEW).text()).startsWith("cannot read z.png: it is not a picture");
        assertThat(post("render", PREVIEW + "&stroke=0.1,0.5").status()).isEqualTo(422);
        assertThat(post("render", "view=result&width=99999&height=1").status()).isEqualTo(422);
        assertThat(post("render", PREVIEW).body()).isEqualTo(before);
    }

    @Test
    void aPreviewLooksLikeTheResultScaledDown() throws IOException {
        String form = "width=960&height=600&--radius=32&--subject-at=985,540&--format=png&view=";
        Image full = Drawing.reduced(post("render", form + "file").picture(), 960, 600);
        assertThat(psnr(post("render", form + "result").picture(), full)).isGreaterThan(32);
    }

    @Test
    void aRenderingThatIsNoLongerWantedGivesWay() throws IOException {
        CountDownLatch waiting = new CountDownLatch(1);
        Semaphore opened = new Semaphore(0);
        DevicePool slow = new DevicePool(
                () -> {
                    waiting.countDown();
                    opened.acquireUninterruptibly();
                    return List.of(TestDevice.fastestEngine());
                },
                1);
        try (UploadStore uploads = new UploadStore(1)) {
            StudioSession session =
                    new StudioSession(JobSpec.of(Verb.DOF), Fixtures.CHESS_EXR, uploads, new ProgressStatus(), slow);
            List<String> ends = Collections.synchronizedList(new ArrayList<>());
            List<Thread> threads = new ArrayList<>();
            for (int radius = 1; radius <= 3; radius++) {
                FormData form = FormData.parse(PREVIEW + "&--radius=" + radius);
                Thread thread = new Thread(() -> ends.add(form.text("--radius")
                        + (catchThrowable(() -> session.render(form)) == null ? " done" : " dropped")));
                thread.start();
                threads.add(thread);
                while (waiting.getCount() > 0 || (radius > 1 && thread.getState() != Thread.State.BLOCKED)) {
                    Thread.onSpinWait();
                }
            }
            opened.release(3);
            threads.forEach(thread -> assertThatCode(thread::join).doesNotThrowAnyException());
            assertThat(ends).containsExactlyInAnyOrder("1 done", "2 dropped", "3 done");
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
}
