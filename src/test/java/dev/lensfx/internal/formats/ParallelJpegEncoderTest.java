package dev.lensfx.internal.formats;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lensfx.Pictures;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.pixels.Alpha;
import dev.lensfx.internal.pixels.ColourConversion;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.io.Images;
import dev.lensfx.io.WriteOptions;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.imgcodecs.Imgcodecs;

class ParallelJpegEncoderTest {

    @ParameterizedTest
    @EnumSource
    void eachStripIsConvertedLikeTheWholePicture(SampleType type) {
        Image picture = Pictures.paint(40, 300, 4, type, (x, y, channel) -> (x + y + 50 * channel) / 500.0);
        try (MatScope mats = new MatScope()) {
            Mat opaque = Alpha.drop(mats, Alpha.premultiply(mats, mats.of(picture)));
            Mat whole = ColourConversion.convert(mats, opaque, picture.metadata(), false, SampleType.UINT8);
            assertArrayEquals(
                    ParallelJpegEncoder.encodeRows(mats, whole, 90),
                    Images.encode(picture, "jpg", WriteOptions.DEFAULT.quality(90)));
        }
    }

    @ParameterizedTest
    @CsvSource({"1,1,3,90", "37,128,3,90", "37,129,3,100", "50,400,3,20", "33,257,1,90", "16,384,1,100", "5000,130,3,90"
    })
    void stripsJoinIntoTheFileOfTheWholePicture(int width, int height, int channels, int quality) {
        byte[] noise = new byte[width * height * channels];
        new Random(width + height).nextBytes(noise);
        try (MatScope mats = new MatScope()) {
            Image picture = Image.of(width, height, channels, noise);
            Mat pixels = mats.of(picture);
            byte[] joined = ParallelJpegEncoder.encode(picture, (scope, rows) -> rows, quality);
            assertArrayEquals(ParallelJpegEncoder.encodeRows(mats, pixels, quality), joined);
            byte[] withoutRestarts = OpenCvCodec.encode(mats, "jpg", pixels, Imgcodecs.IMWRITE_JPEG_QUALITY, quality);
            assertEquals(
                    0,
                    Core.norm(
                            OpenCvCodec.decode(mats, withoutRestarts),
                            OpenCvCodec.decode(mats, joined),
                            Core.NORM_INF));
        }
    }
}
