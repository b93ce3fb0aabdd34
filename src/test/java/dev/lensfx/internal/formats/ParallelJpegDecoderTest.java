package dev.lensfx.internal.formats;

import static dev.lensfx.Pictures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.Pictures;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.system.ByteSlice;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.opencv.imgcodecs.Imgcodecs;

class ParallelJpegDecoderTest {
    private static byte[] noisyJpeg(int width, int height, int sampling, int interval) {
        try (MatScope mats = new MatScope()) {
            return OpenCvCodec.encode(
                    mats,
                    "jpg",
                    mats.of(Pictures.noise(width, height, 3, SampleType.UINT8)),
                    Imgcodecs.IMWRITE_JPEG_SAMPLING_FACTOR,
                    sampling,
                    Imgcodecs.IMWRITE_JPEG_RST_INTERVAL,
                    interval);
        }
    }

    private static JpegSegments jpegOf(byte[] file) {
        return new JpegSegments(new ByteSlice(file));
    }

    private static void assertReadsAsOpenCvDoes(byte[] file) {
        try (MatScope mats = new MatScope()) {
            Image whole = MatScope.toImage(OpenCvCodec.decode(mats, file));
            assertClose(MatScope.toImage(JpegDecoder.decode(mats, jpegOf(file))), whole, 0);
            assertClose(PictureFiles.decode(new ByteSlice(file), ReadSettings.DEFAULT), whole, 0);
        }
    }

    /** The sampling factors are 4:2:0, 4:2:2, 4:4:0, 4:1:1 and 4:4:4. An interval is less than a row, or more. */
    @ParameterizedTest
    @CsvSource({
        "90,1153,0x221111,6", "96,768,0x221111,2", "81,1001,0x221111,4", "50,777,0x211111,8",
        "33,900,0x121111,5", "70,800,0x411111,1", "41,1159,0x111111,9", "1,800,0x221111,1"
    })
    void stripsGiveThePixelsOfTheWholeFile(int width, int height, int sampling, int interval) {
        byte[] file = noisyJpeg(width, height, sampling, interval);
        assertThat(ParallelJpegDecoder.of(jpegOf(file))).isNotNull();
        assertReadsAsOpenCvDoes(file);
    }

    @ParameterizedTest
    @CsvSource({"0", "31"})
    void aFileWithNoMarkersOrFewAtTheStartOfARowIsDecodedWhole(int interval) {
        byte[] file = noisyJpeg(90, 900, 0x221111, interval);
        assertThat(ParallelJpegDecoder.of(jpegOf(file))).isNull();
        assertReadsAsOpenCvDoes(file);
    }

    /** A phone appends a gain map or a video, which have markers of their own. */
    @ParameterizedTest
    @CsvSource({"1", "30"})
    void whatFollowsThePictureIsIgnored(int trailers) {
        byte[] picture = noisyJpeg(90, 900, 0x221111, 6);
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        for (int copy = 0; copy <= trailers; copy++) {
            file.writeBytes(picture);
        }
        assertThat(ParallelJpegDecoder.of(jpegOf(file.toByteArray()))).isNotNull();
        assertReadsAsOpenCvDoes(file.toByteArray());
    }

    @ParameterizedTest
    @CsvSource({"2", "30000"})
    void aFileThatIsCutShortIsNotSplit(int missingBytes) {
        byte[] whole = noisyJpeg(90, 900, 0x221111, 6);
        assertThat(ParallelJpegDecoder.of(jpegOf(Arrays.copyOf(whole, whole.length - missingBytes))))
                .isNull();
    }

    @Test
    void aMarkerOutOfOrderIsLeftToTheDecodersOwnRecovery() {
        byte[] file = noisyJpeg(90, 900, 0x221111, 6);
        int at = file.length / 2;
        while (file[at] != -1 || (file[at + 1] & 0xf8) != 0xd0) {
            at++;
        }
        file[at + 1] ^= 1;
        assertThat(ParallelJpegDecoder.of(jpegOf(file))).isNull();
        assertReadsAsOpenCvDoes(file);
    }
}
