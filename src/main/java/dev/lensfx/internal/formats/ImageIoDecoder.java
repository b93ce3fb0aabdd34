package dev.lensfx.internal.formats;

import dev.lensfx.internal.pixels.Alpha;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.MalformedFileException;
import java.awt.color.CMMException;
import java.awt.color.ColorSpace;
import java.awt.color.ICC_Profile;
import java.awt.image.ColorConvertOp;
import java.awt.image.DataBuffer;
import java.awt.image.DataBufferByte;
import java.awt.image.DataBufferUShort;
import java.awt.image.Raster;
import java.awt.image.WritableRaster;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.jspecify.annotations.Nullable;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/** The JDK's decoders, for the few variants that OpenCV misreads. */
public final class ImageIoDecoder {
    private ImageIoDecoder() {}

    static Mat tiffSamples(MatScope mats, byte[] file) {
        return toMat(mats, decode("tiff", file));
    }

    /**
     * A CMYK JPEG in sRGB, by its profile; OpenCV ignores that. Adobe's files hold inverted ink, often as YCC and K.
     */
    static Mat cmykJpeg(MatScope mats, byte[] file, ByteSlice profile, boolean inverted, boolean ycc) {
        Mat stored = toMat(mats, decode("jpeg", file));
        Mat ink = inverted ? mats.not(stored) : stored;
        if (ycc) {
            Mat yCrCb = mats.merge(List.of(mats.channel(stored, 0), mats.channel(stored, 2), mats.channel(stored, 1)));
            ink = mats.merge(List.of(mats.recolour(yCrCb, Imgproc.COLOR_YCrCb2RGB), mats.channel(ink, 3)));
        }
        return fromInk(mats, ink, profile);
    }

    /** CMYK in 8 or 16 bits as sRGB. Without a profile for it, each ink takes its share of the light. */
    static Mat fromInk(MatScope mats, Mat ink, @Nullable ByteSlice profile) {
        if (profile == null || !profile.has(16, "CMYK")) {
            Mat paper = mats.not(ink);
            return Alpha.drop(mats, Alpha.premultiply(mats, paper));
        }
        Object samples = Pixels.array(MatScope.toImage(ink));
        int count = 4 * ink.cols() * ink.rows();
        Raster cmyk = Raster.createInterleavedRaster(
                samples instanceof byte[] bytes
                        ? new DataBufferByte(bytes, count)
                        : new DataBufferUShort((short[]) samples, count),
                ink.cols(),
                ink.rows(),
                4 * ink.cols(),
                4,
                new int[] {0, 1, 2, 3},
                null);
        try {
            ICC_Profile[] profiles = {
                ICC_Profile.getInstance(profile.toArray()), ICC_Profile.getInstance(ColorSpace.CS_sRGB)
            };
            WritableRaster rgb =
                    Raster.createInterleavedRaster(cmyk.getTransferType(), ink.cols(), ink.rows(), 3, null);
            return toMat(mats, new ColorConvertOp(profiles, null).filter(cmyk, rgb));
        } catch (IllegalArgumentException | CMMException damaged) {
            throw new MalformedFileException("its CMYK profile is damaged; convert it to RGB", damaged);
        }
    }

    private static Raster decode(String format, byte[] file) {
        ImageReader reader = ImageIO.getImageReadersByFormatName(format).next();
        try (ImageInputStream in = new MemoryCacheImageInputStream(new ByteArrayInputStream(file))) {
            reader.setInput(in);
            return format.equals("jpeg")
                    ? reader.readRaster(0, null)
                    : reader.read(0).getRaster();
        } catch (IOException | RuntimeException failure) {
            throw new MalformedFileException(
                    "it is damaged, or a rare variant of its format; convert it to PNG", failure);
        } finally {
            reader.dispose();
        }
    }

    /** The samples as stored; grey with alpha becomes RGBA. */
    public static Mat toMat(MatScope mats, Raster raster) {
        int width = raster.getWidth();
        Mat samples = mats.own(new Mat(raster.getHeight(), width, CvType.CV_32FC(raster.getNumBands())));
        float[] row = new float[width * raster.getNumBands()];
        for (int y = 0; y < samples.rows(); y++) {
            samples.put(y, 0, raster.getPixels(raster.getMinX(), raster.getMinY() + y, width, 1, row));
        }
        if (samples.channels() == 2) {
            Mat grey = mats.channel(samples, 0);
            samples = mats.merge(List.of(grey, grey, grey, mats.channel(samples, 1)));
        }
        return switch (raster.getTransferType()) {
            case DataBuffer.TYPE_BYTE -> mats.convert(samples, CvType.CV_8U, 1, 0);
            case DataBuffer.TYPE_USHORT -> mats.convert(samples, CvType.CV_16U, 1, 0);
            default -> samples;
        };
    }
}
