package dev.lensfx.cli;

import static dev.lensfx.Pictures.noise;
import static dev.lensfx.Pictures.paint;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.image.SampleType;
import dev.lensfx.io.Images;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Option values as people type them: with units, in percent, mistaken, or piped. */
class OptionParsingTest {
    @TempDir
    Path folder;

    @BeforeEach
    void makeInputs() {
        Images.write(noise(200, 40, 3, SampleType.UINT8), folder.resolve("a.png"));
        Images.write(
                paint(200, 40, 1, SampleType.UINT16, (x, y, channel) -> (5000 - 115.0 * y) / 65535),
                folder.resolve("z.png"));
        Images.write(paint(200, 40, 1, SampleType.UINT8, (x, y, channel) -> y / 40.0), folder.resolve("relative.png"));
        Images.write(paint(200, 40, 1, SampleType.UINT8, (x, y, channel) -> 0.5), folder.resolve("flat.png"));
    }

    private String[] words(String line) {
        return Arrays.stream(line.split(" +"))
                .map(word -> word.replace("~", folder + "/"))
                .toArray(String[]::new);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "dof --focal-length 50mm --f-number f/1.8 --focus 40cm | dof"
                        + " --focal-length 50 --f-number 1.8 --focus 0.4",
                "dof --focal-length 8.5CM --f-number F2 --focus 6ft --sensor-width 1in | dof"
                        + " --focal-length 85 --f-number 2 --focus 1.8288 --sensor-width 25.4",
                "dof --radius 12px --angle 30deg --focus-band 30..80cm |"
                        + " dof --radius 12 --angle 30 --focus-band 0.3,0.8",
                "dof --angle 30° --focus 2.5m..inf --depth-range 400mm,5m | dof"
                        + " --angle 30 --focus 2.5..inf --depth-range 0.4m,5m",
                "blur --sigma 3px --size 9px | blur --sigma 3.0 --size 9"
            })
    void valuesWithUnitsEqualThePlainNumbers(String typed, String plain) {
        assertThat(Request.parse(words(typed + " a -o b")).job().words())
                .isEqualTo(Request.parse(words(plain + " a -o b")).job().words());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "bloom --sigma 2% --size 10% | bloom --sigma 4 --size 20",
                "blur --sigma 1.5% | blur --sigma 3",
                "blur --box 2.25% --border mirror | blur --box 4.5 --border mirror",
                "dilate --size 1.6% --separation 1% | dilate --size 3 --separation 2"
            })
    void sizesTakePercentagesOfTheLongerSide(String percent, String pixels) {
        assertThat(CommandLineTest.run(words(percent + " ~a.png -o ~1.png")).status())
                .isZero();
        assertThat(CommandLineTest.run(words(pixels + " ~a.png -o ~2.png")).status())
                .isZero();
        assertThat(folder.resolve("1.png")).hasSameBinaryContentAs(folder.resolve("2.png"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "dof --depth ~z.png --focus-at 0.5,0.25 | 0 | warning: .* give 50%,25%",
                "dof --band 0,0.5,1,0.5 | 0 | warning: .* give 0%,50%,100%,50%",
                "dof --depth ~z.png --focus 900 | 0 | warning: .* was 900mm meant",
                "dof --depth ~z.png --focus 90 | 0 | warning: .* was 90cm meant",
                "dof --depth ~flat.png | 0 | warning: .* the same everywhere",
                "dof --depth ~z.png --radius 0.02 | 0 | warning: .* give 2%",
                "bloom --threshold 204 | 0 | warning: .* give 0.8",
                "dof --depth ~z.png --focus 9 --focus-band 1m --radius 0.5 | 0 | ^(?!.*warning)",
                "dof --depth ~z.png --focus 900m | 0 | ^(?!.*warning)",
                "dof --depth ~z.png --aperture f/1.8 | 2 | give --f-number f/1.8",
                "dof --depth ~relative.png --focus 40cm | 2 | --focus is a distance, but the map is read as near-",
                "dof --depth ~z.png --angle 3mm | 2 | --angle needs a number, not '3mm'",
                "blur --sigma 200% | 2 | from 0% to 100%"
            })
    void likelyMistakesGetAWarningOrAnError(String line, int status, String said) {
        CommandLineTest.Result result = CommandLineTest.run(words(line + " ~a.png -o ~out.png"));
        assertThat(result.status()).as(result.err()).isEqualTo(status);
        assertThat(result.err().replace('\n', ' ')).containsPattern(said);
    }

    private CommandLineTest.Result piped(String line, byte[] input, ByteArrayOutputStream out) {
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int status = Main.run(
                new ByteArrayInputStream(input),
                new PrintStream(out),
                new PrintStream(err, true, StandardCharsets.UTF_8),
                words(line));
        return new CommandLineTest.Result(status, "", err.toString(StandardCharsets.UTF_8));
    }

    @ParameterizedTest
    @CsvSource({"dof - --depth ~z.png -o -, a.png, png", "dof ~a.png --depth - --format jpg -o -, z.png, jpg"})
    void aDashMeansStandardInputOrOutput(String line, String input, String format) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        assertThat(piped(line, Files.readAllBytes(folder.resolve(input)), out).err())
                .startsWith("standard output: depth distance in mm");
        CommandLineTest.run(words("dof ~a.png --depth ~z.png -o ~out." + format));
        assertThat(folder.resolve("out." + format)).hasBinaryContent(out.toByteArray());
    }

    @Test
    void aPipeThatFailsWritesNothing() {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        assertThat(piped("blur - --sigma 2 -o -", new byte[0], out))
                .isEqualTo(
                        new CommandLineTest.Result(1, "", "lensfx: cannot read standard input: the file is empty\n"));
        assertThat(piped("dof - --depth - -o -", new byte[0], out).status()).isEqualTo(2);
        assertThat(piped("blur ~ --sigma 2 -o -", new byte[0], out).status()).isEqualTo(2);
        assertThat(out.size()).isZero();
    }

    @Test
    void theHelpOfDofLeadsWithWhatMostPeopleNeed() {
        String first = CommandLineTest.run("dof", "--help").out().split("Most used:\n|\nThe lens:", -1)[1];
        assertThat(Pattern.compile("(?m)^ {2,6}(?:-o, )?--([a-z-]+)")
                        .matcher(first)
                        .results()
                        .map(option -> option.group(1)))
                .containsExactly("output", "radius", "background-radius", "focus-at", "depth", "look");
    }
}
