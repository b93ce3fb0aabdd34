package dev.lensfx.io;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.formats.ImageIoDecoder;
import dev.lensfx.internal.pixels.Alpha;
import dev.lensfx.internal.pixels.ColourConversion;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.Pixels;
import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.ComponentColorModel;
import java.awt.image.DataBuffer;
import java.awt.image.DataBufferByte;
import java.awt.image.DataBufferUShort;
import java.awt.image.Raster;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/** Copies between pictures and AWT's {@link BufferedImage}. */
public final class AwtBridge {
    private AwtBridge() {}

    /** Grey stays grey, and 16-bit and float samples keep their depth; all else becomes 8-bit sRGB. */
    public static Image toImage(BufferedImage image) {
        ColorModel model = image.getColorModel();
        boolean grey = model.getColorSpace().getType() == ColorSpace.TYPE_GRAY;
        boolean wholeSamples = model.getComponentSize(0) == DataBuffer.getDataTypeSize(model.getTransferType())
                && List.of(DataBuffer.TYPE_BYTE, DataBuffer.TYPE_USHORT, DataBuffer.TYPE_FLOAT)
                        .contains(model.getTransferType());
        try (MatScope mats = new MatScope()) {
            // getRGB would take grey for linear light and brighten it.
            if (model instanceof ComponentColorModel
                    && wholeSamples
                    && (grey || model.getColorSpace().isCS_sRGB())) {
                Mat pixels = ImageIoDecoder.toMat(mats, image.getRaster());
                return MatScope.toImage(model.isAlphaPremultiplied() ? Alpha.straighten(mats, pixels) : pixels);
            }
            int width = image.getWidth();
            Mat bgra = mats.own(new Mat(image.getHeight(), width, CvType.CV_8UC4));
            ByteBuffer row = ByteBuffer.allocate(4 * width).order(ByteOrder.LITTLE_ENDIAN);
            for (int y = 0; y < bgra.rows(); y++) {
                row.asIntBuffer().put(image.getRGB(0, y, width, 1, null, 0, width));
                bgra.put(y, 0, row.array());
            }
            Mat rgba = mats.swapRedAndBlue(bgra);
            return MatScope.toImage(model.hasAlpha() ? rgba : Alpha.drop(mats, rgba));
        }
    }

    /**
     * In sRGB, with 16 bits if the picture has them and otherwise with 8. Floats are clipped at white. The type is
     * {@code TYPE_3BYTE_BGR}, {@code TYPE_4BYTE_ABGR}, {@code TYPE_BYTE_GRAY} or {@code TYPE_USHORT_GRAY}; only 16-bit
     * colour, for which Java has none, is {@code TYPE_CUSTOM}.
     */
    public static BufferedImage toBufferedImage(Image picture) {
        boolean deep = picture.type() == SampleType.UINT16;
        Image srgb;
        try (MatScope mats = new MatScope()) {
            Mat pixels = ColourConversion.toSrgb(mats, picture, deep ? SampleType.UINT16 : SampleType.UINT8);
            srgb = MatScope.toImage(deep ? pixels : reversed(mats, pixels));
        }
        int count = srgb.samples().capacity();
        DataBuffer data = deep
                ? new DataBufferUShort((short[]) Pixels.array(srgb), count)
                : new DataBufferByte((byte[]) Pixels.array(srgb), count);
        int channels = srgb.channels();
        ColorModel model = new ComponentColorModel(
                ColorSpace.getInstance(channels == 1 ? ColorSpace.CS_GRAY : ColorSpace.CS_sRGB),
                srgb.hasAlpha(),
                false,
                srgb.hasAlpha() ? ColorModel.TRANSLUCENT : ColorModel.OPAQUE,
                data.getDataType());
        int[] offsets = IntStream.range(0, channels)
                .map(channel -> deep ? channel : channels - 1 - channel)
                .toArray();
        return new BufferedImage(
                model,
                Raster.createInterleavedRaster(
                        data, srgb.width(), srgb.height(), srgb.width() * channels, channels, offsets, null),
                false,
                null);
    }

    /** Java's 8-bit types store a pixel's channels last to first. */
    private static Mat reversed(MatScope mats, Mat pixels) {
        List<Mat> channels = new ArrayList<>();
        for (int channel = pixels.channels() - 1; channel >= 0; channel--) {
            channels.add(mats.channel(pixels, channel));
        }
        return mats.merge(channels);
    }
}
