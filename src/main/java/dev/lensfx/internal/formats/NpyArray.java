package dev.lensfx.internal.formats;

import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.MalformedFileException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/**
 * The header of an array in NumPy's format (numpy.lib.format, versions 1 to 3). It is Python source, and is never
 * evaluated.
 */
record NpyArray(String type, boolean fortranOrder, List<Long> shape) {
    private static final int LONGEST_HEADER = 1 << 16;
    private static final int VALUES_PER_READ = 1 << 14;
    private static final Pattern TYPE = Pattern.compile("['\"]descr['\"]\\s*:\\s*['\"]([^'\"]{1,16})['\"]");
    private static final Pattern ORDER = Pattern.compile("['\"]fortran_order['\"]\\s*:\\s*(True|False)");
    private static final Pattern SHAPE = Pattern.compile("['\"]shape['\"]\\s*:\\s*\\(([\\d\\sL,]{0,400})\\)");

    /** Leaves the stream at the first value. */
    static NpyArray readHeader(InputStream in) throws IOException {
        ByteSlice start = new ByteSlice(in.readNBytes(8));
        if (!start.has(0, "\u0093NUMPY")) {
            throw new MalformedFileException("it holds something that is not a NumPy array");
        }
        ByteSlice size = new ByteSlice(in.readNBytes(start.u8(6) == 1 ? 2 : 4)).littleEndian();
        long length = start.u8(6) == 1 ? size.u16(0) : size.u32(0);
        String text = new ByteSlice(in.readNBytes((int) Math.min(length, LONGEST_HEADER))).latin1(0, length);
        Matcher type = TYPE.matcher(text);
        Matcher order = ORDER.matcher(text);
        Matcher shape = SHAPE.matcher(text);
        if (!order.find() || !shape.find()) {
            throw new MalformedFileException("its header is damaged");
        }
        List<Long> sides = new ArrayList<>();
        for (Matcher side = Pattern.compile("\\d+").matcher(shape.group(1)); side.find(); ) {
            sides.add(side.group().length() > 18 ? Long.MAX_VALUE : Long.parseLong(side.group()));
        }
        return new NpyArray(
                type.find() ? type.group(1) : "a record", order.group(1).equals("True"), List.copyOf(sides));
    }

    /** The shape without spare axes of length 1, as after numpy.squeeze. */
    private List<Long> sides() {
        List<Long> sides = new ArrayList<>(shape);
        while (sides.size() > 2 && sides.contains(1L)) {
            sides.remove(Long.valueOf(1));
        }
        return sides;
    }

    boolean isNumeric() {
        return type.matches("[<>|=]?(b1|[iu][1248]|f[248])");
    }

    /** Two axes, or also a third of colour channels at either end. */
    boolean isMap() {
        List<Long> sides = sides();
        return isNumeric()
                && (sides.size() == 2 || (sides.size() == 3 && (isChannels(sides.get(2)) || isChannels(sides.get(0)))));
    }

    /**
     * Whether the first axis counts frames. Three or four planes are a picture's colours, unless there are so many
     * frames.
     */
    boolean isStack(int videoFrames) {
        List<Long> sides = sides();
        boolean coloursLast = sides.size() == 3 && isChannels(sides.get(2));
        return sides.size() > 2 && !coloursLast && oneFrame().isMap() && (!isMap() || frames() == videoFrames);
    }

    /** Of a stack. */
    long frames() {
        return sides().get(0);
    }

    /** The header that one frame of a stack would have. */
    NpyArray oneFrame() {
        return new NpyArray(type, fortranOrder, sides().subList(1, sides().size()));
    }

    private static boolean isChannels(long side) {
        return side == 3 || side == 4;
    }

    /** 8 and 16 unsigned bits keep their type; all other numbers become floats. */
    Mat readValues(MatScope mats, InputStream in, ReadSettings rules) throws IOException {
        if (!isMap()) {
            throw new MalformedFileException(
                    type.contains("O")
                            ? "it holds pickled objects, which are never loaded; save an array of numbers"
                            : !isNumeric()
                                    ? "its values are of type " + type + ", not plain numbers"
                                    : "its array has the shape " + shape
                                            + ", and a depth map has two axes; save one map in each file");
        }
        List<Long> sides = sides();
        boolean channelsFirst = sides.size() == 3 && !isChannels(sides.get(2));
        long height = sides.get(channelsFirst ? 1 : 0);
        long width = sides.get(channelsFirst ? 2 : 1);
        rules.checkSize(width, height);
        int channels = sides.size() == 2 ? 1 : sides.get(channelsFirst ? 0 : 2).intValue();
        int rows = (int) (fortranOrder ? width : height);
        int columns = (int) (fortranOrder ? height : width);
        Mat values;
        if (channelsFirst != fortranOrder) {
            List<Mat> planes = new ArrayList<>();
            for (int channel = 0; channel < channels; channel++) {
                planes.add(readPlane(mats, in, rows, columns, 1));
            }
            values = mats.merge(planes);
        } else {
            values = readPlane(mats, in, rows, columns, channels);
        }
        values = fortranOrder ? mats.own(values.t()) : values;
        return type.endsWith("u1")
                ? mats.convert(values, CvType.CV_8U, 1, 0)
                : type.endsWith("u2") ? mats.convert(values, CvType.CV_16U, 1, 0) : values;
    }

    private Mat readPlane(MatScope mats, InputStream in, int rows, int columns, int channels) throws IOException {
        Mat plane = mats.own(new Mat(rows, columns, CvType.CV_32FC(channels)));
        String code = type.substring(type.length() - 2);
        int size = code.charAt(1) - '0';
        for (long first = 0; first < plane.total(); first += VALUES_PER_READ) {
            float[] values = new float[(int) Math.min(VALUES_PER_READ, plane.total() - first) * channels];
            ByteBuffer bytes = new ByteSlice(in.readNBytes(values.length * size))
                    .slice(0, (long) values.length * size)
                    .order(type.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN)
                    .toBuffer();
            for (int index = 0; index < values.length; index++) {
                values[index] = next(bytes, code);
            }
            plane.put((int) (first / columns), (int) (first % columns), values);
        }
        return plane;
    }

    private static float next(ByteBuffer bytes, String code) {
        return switch (code) {
            case "f4" -> bytes.getFloat();
            case "f8" -> (float) bytes.getDouble();
            case "f2" -> HalfFloat.toFloat(bytes.getShort());
            case "i1" -> bytes.get();
            case "i2" -> bytes.getShort();
            case "i4" -> (float) bytes.getInt();
            case "i8" -> (float) bytes.getLong();
            case "u2" -> Short.toUnsignedInt(bytes.getShort());
            case "u4" -> (float) Integer.toUnsignedLong(bytes.getInt());
            case "u8" -> fromUnsigned(bytes.getLong());
            default -> Byte.toUnsignedInt(bytes.get());
        };
    }

    private static float fromUnsigned(long bits) {
        return bits >= 0 ? (float) bits : 2f * (float) (bits >>> 1);
    }
}
