package dev.lensfx.studio;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.Pictures;
import dev.lensfx.batch.Batch;
import dev.lensfx.batch.Outcome;
import dev.lensfx.cli.Shell;
import dev.lensfx.effect.GaussianBlur;
import dev.lensfx.effect.TestDevice;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.device.DeviceChoice;
import dev.lensfx.internal.device.DeviceWarmup;
import dev.lensfx.internal.estimate.DownloadListener;
import dev.lensfx.internal.job.JobSpec;
import dev.lensfx.internal.job.PythonCall;
import dev.lensfx.internal.system.Checksum;
import dev.lensfx.internal.system.Message;
import dev.lensfx.io.Hdr;
import dev.lensfx.io.Images;
import dev.lensfx.io.ReadOptions;
import dev.lensfx.io.WriteOptions;
import dev.lensfx.job.Job;
import dev.lensfx.job.Summary;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every front end gives the same bytes and the same warnings for the same job. */
class OneRenderTest {

    private record Saved(String checksum, List<String> warnings) {
        static Saved of(Path file, List<String> warnings) {
            return new Saved(Checksum.of(file).orElseThrow(), warnings);
        }
    }

    @TempDir
    Path folder;

    private final Map<String, String> options = new LinkedHashMap<>();
    private Path photo;

    private Path output(String frontEnd) {
        return folder.resolve(frontEnd + "." + options.get("format"));
    }

    private Saved command() throws IOException {
        List<String> words = new ArrayList<>(
                List.of("dof", photo.toString(), "-o", output("command").toString()));
        options.forEach((name, value) -> words.add("--" + name + "=" + value));
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        assertThat(Shell.run(new PrintStream(printed, true, StandardCharsets.UTF_8), words))
                .isZero();
        String prefix = "lensfx: warning: " + photo + ": ";
        return Saved.of(
                output("command"),
                printed.toString(StandardCharsets.UTF_8)
                        .lines()
                        .filter(line -> line.startsWith(prefix))
                        .map(line -> line.substring(prefix.length()))
                        .toList());
    }

    private Job job() {
        Job job = Job.dof();
        for (Map.Entry<String, String> option : options.entrySet()) {
            job = job.with(option.getKey(), option.getValue());
        }
        return job;
    }

    private Saved batch() {
        Outcome only =
                Batch.of(List.of(photo), folder.resolve("batch")).run(job()).get(0);
        return Saved.of(Path.of(only.output()), only.warnings());
    }

    private Saved python(boolean depthInMemory) throws InterruptedException {
        PythonCall call = new PythonCall("dof", photo.toString());
        options.forEach((name, value) -> {
            if (depthInMemory && name.equals("depth")) {
                call.setMap(name, Images.read(Path.of(value)));
            } else {
                call.setOption(name, value);
            }
        });
        call.start(output("python").toString(), null, null);
        while (!(call.poll(100) < 0)) {
            Thread.onSpinWait();
        }
        return Saved.of(output("python"), call.result().warnings());
    }

    private Saved studio() {
        JobSpec job = job().request().spec();
        PreviewResult saved = PreviewSession.of(
                        photo, job, DownloadListener.FORBIDDEN, DeviceWarmup.shared(DeviceChoice.BEST, warning -> {}))
                .render(
                        new PreviewRequest(PreviewRequest.View.FILE, job, List.of(), 9999, 9999, false, null),
                        share -> {});
        return new Saved(
                Checksum.of(saved.bytes()),
                saved.warnings().stream().map(Message::commandLine).toList());
    }

    @ParameterizedTest
    @CsvSource({
        "formats/portrait.jpg, format=jpg look=swirl, ''",
        "formats/portrait.jpg, format=png depth=ramp.png radius=5, HDR gain map",
        "formats/portrait.jpg, 'format=webp band=0,50%,100%,50%', HDR gain map",
        "formats/flame.exr, format=jpg depth=ramp.png radius=3, laid over black",
        "formats/grey-alpha.tif, format=jpg depth=ramp.png radius=3, transparent turns black",
        "chess-small.exr, format=exr focal-length=50 f-number=4, ''"
    })
    void theSameBytesAndWarnings(String file, String words, String warning) throws IOException, InterruptedException {
        photo = Path.of("testdata", file);
        Image picture = Images.read(photo);
        Path ramp = folder.resolve("ramp.png");
        Images.write(
                Pictures.paint(
                        picture.width(),
                        picture.height(),
                        1,
                        SampleType.UINT8,
                        (x, y, channel) -> 0.1 + 0.8 * y / picture.height()),
                ramp);
        for (String word : words.split(" ", -1)) {
            options.put(word.split("=", 2)[0], word.split("=", 2)[1].replace("ramp.png", ramp.toString()));
        }

        Saved expected = command();

        assertThat(String.join("; ", expected.warnings())).contains(warning);
        Summary java = job().run(photo, output("java"));
        assertThat(List.of(Saved.of(java.output(), java.warnings()), batch(), python(false), python(true), studio()))
                .containsOnly(expected);
    }

    @ParameterizedTest
    @CsvSource({"portrait.jpg", "window.exr", "flame.exr", "stereo.exr"})
    void anEffectOnAPictureIsTheJobOnItsFile(String name) {
        Path file = Path.of("testdata/formats", name);
        Image picture = Images.read(file, ReadOptions.DEFAULT.hdr(Hdr.AUTO));
        Image applied = TestDevice.fastest().apply(picture, GaussianBlur.of(2));
        Image rendered = Job.of("blur").with("sigma", "2").render(file, TestDevice.fastest());
        String format = name.substring(name.indexOf('.') + 1).replace("jpg", "png");

        assertThat(Images.encode(applied, format, WriteOptions.DEFAULT))
                .isEqualTo(Images.encode(rendered, format, WriteOptions.DEFAULT));
    }
}
