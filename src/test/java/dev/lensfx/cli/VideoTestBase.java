package dev.lensfx.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.Fixtures;
import dev.lensfx.image.Image;
import dev.lensfx.io.Images;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** What the tests of videos share: a folder, and the ffmpeg on the PATH to make and to inspect files. */
abstract class VideoTestBase {
    static final int WIDTH = 96;
    static final int HEIGHT = 64;
    static final String PATTERN = "-f lavfi -i testsrc2=size=96x64:rate=30000/1001:duration=0.4";
    static final String H264 = "-c:v libx264 -crf 4 -pix_fmt yuv420p";

    /** Leaves every pixel as it is. */
    static final String UNCHANGED = " --band 0,50%,100%,50% --radius 0 --quality 100";

    /** A sample of a video. */
    interface Codes {
        double at(int x, int y, int frame);
    }

    @TempDir
    Path folder;

    @BeforeEach
    void needFfmpeg() {
        Fixtures.require(
                Fixtures.run(List.of("sh", "-c", "command -v ffmpeg"), Map.of()).status() == 0, "ffmpeg");
    }

    String tool(String line) {
        Fixtures.Finished finished = Fixtures.run(List.of(line.split(" +")), Map.of(), folder);
        assertThat(finished.status()).as("%s: %s", line, finished.output()).isZero();
        return finished.output();
    }

    String ffmpeg(String arguments) {
        return tool("ffmpeg -v error -y " + arguments);
    }

    /** The values that ffprobe lists, separated by spaces. */
    String probe(String file, String entries) {
        return tool("ffprobe -v fatal -of csv=p=0 " + entries + " " + file)
                .replaceAll("[,\\s]+", " ")
                .strip();
    }

    /** Of the first video stream. */
    String stream(String file, String fields) {
        return tool("ffprobe -v fatal -of default=nw=1 -select_streams V:0 -show_entries stream=" + fields + " " + file)
                .lines()
                .filter(line -> line.matches("(" + fields.replace(',', '|') + ")=.*"))
                .map(line -> line.substring(line.indexOf('=') + 1))
                .limit(fields.split(",", -1).length)
                .collect(Collectors.joining(" "));
    }

    /** In the line, ~ stands for the folder. */
    CommandLineTest.Result lensfx(String line) {
        return CommandLineTest.run(Arrays.stream(line.split(" +"))
                .map(word -> word.replace("~", folder + "/"))
                .toArray(String[]::new));
    }

    /** Returns the warnings. */
    String succeed(String line) {
        CommandLineTest.Result result = lensfx(line);
        assertThat(result.status()).as(result.err()).isZero();
        return result.err()
                .lines()
                .filter(said -> said.startsWith("lensfx: warning"))
                .collect(Collectors.joining("\n"));
    }

    Image frame(String video, int index) {
        ffmpeg("-i " + video + " -vf select=eq(n\\," + index + ") -frames:v 1 -pix_fmt rgb48be frame.png");
        return Images.read(folder.resolve("frame.png"));
    }

    /** Encodes colourless frames with exactly these luma codes, of 8 or 10 bits. */
    void encode(int bits, int frames, Codes luma, String output) throws IOException {
        ByteBuffer planes = ByteBuffer.allocate(frames * WIDTH * HEIGHT * 3 / 2 * (bits > 8 ? 2 : 1))
                .order(ByteOrder.LITTLE_ENDIAN);
        for (int frame = 0; frame < frames; frame++) {
            for (int at = 0; at < WIDTH * HEIGHT * 3 / 2; at++) {
                long code = at < WIDTH * HEIGHT ? Math.round(luma.at(at % WIDTH, at / WIDTH, frame)) : 1 << (bits - 1);
                if (bits > 8) {
                    planes.putShort((short) code);
                } else {
                    planes.put((byte) code);
                }
            }
        }
        Files.write(folder.resolve("planes.yuv"), planes.array());
        ffmpeg("-f rawvideo -s 96x64 -r 30 -pix_fmt " + (bits > 8 ? "yuv420p10le" : "yuv420p") + " -i planes.yuv "
                + output);
    }

    /** The luma codes of a video in 4:2:0 with 8 or 10 bits. */
    Codes luma(String video, int bits) throws IOException {
        ffmpeg("-i " + video + " -map 0:V:0 -f rawvideo planes.yuv");
        ByteBuffer planes = ByteBuffer.wrap(Files.readAllBytes(folder.resolve("planes.yuv")))
                .order(ByteOrder.LITTLE_ENDIAN);
        return (x, y, frame) -> {
            int at = frame * WIDTH * HEIGHT * 3 / 2 + y * WIDTH + x;
            return bits > 8 ? planes.getShort(2 * at) : Byte.toUnsignedInt(planes.get(at));
        };
    }

    /** Copies an MP4 with a display matrix that shows the stored point (x, y) at (a x + c y, b x + d y). */
    void turn(String from, String to, int a, int b, int c, int d) throws IOException {
        byte[] file = Files.readAllBytes(folder.resolve(from));
        int matrix = new String(file, StandardCharsets.ISO_8859_1).lastIndexOf("tkhd") + 44;
        ByteBuffer.wrap(file).position(matrix).asIntBuffer().put(new int[] {a << 16, b << 16, 0, c << 16, d << 16});
        Files.write(folder.resolve(to), file);
    }
}
