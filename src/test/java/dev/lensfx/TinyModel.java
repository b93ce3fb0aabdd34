package dev.lensfx;

import dev.lensfx.io.SyntheticFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** Writes ONNX files of one operator and no weights, field by field as onnx.proto numbers them. */
public final class TinyModel {
    public static final int FLOAT = 1;
    public static final int INT64 = 7;
    public static final int FLOAT16 = 10;

    /** A side that is left free. */
    public static final long FREE = -1;

    private TinyModel() {}

    /** Gives one channel of its input as it gets it, at any size. */
    public static Path channel(Path file, int channel) {
        return channel(file, channel, FLOAT, 1, 3, FREE, FREE);
    }

    public static Path channel(Path file, int channel, int type, long... shape) {
        byte[] index = SyntheticFiles.join(number(2, INT64), number(7, channel), field(8, "index"));
        byte[] axis = SyntheticFiles.join(field(1, "axis"), number(3, 1), number(20, 2));
        byte[] node = SyntheticFiles.join(
                field(1, "photo"), field(1, "index"), field(2, "out"), field(4, "Gather"), field(5, axis));
        return write(file, SyntheticFiles.join(field(1, node), field(5, index)), type, shape);
    }

    /** Gives all of its input. */
    public static Path identity(Path file, long... shape) {
        return write(
                file,
                field(1, SyntheticFiles.join(field(1, "photo"), field(2, "out"), field(4, "Identity"))),
                FLOAT,
                shape);
    }

    private static Path write(Path file, byte[] body, int type, long[] shape) {
        Object[] sides = Arrays.stream(shape)
                .mapToObj(side -> field(1, side == FREE ? new byte[0] : number(1, side)))
                .toArray();
        byte[] input = SyntheticFiles.join(
                field(1, "photo"),
                field(2, field(1, SyntheticFiles.join(number(1, type), field(2, SyntheticFiles.join(sides))))));
        byte[] output = SyntheticFiles.join(field(1, "out"), field(2, field(1, number(1, type))));
        byte[] graph = SyntheticFiles.join(body, field(2, "tiny"), field(11, input), field(12, output));
        try {
            return Files.write(file, SyntheticFiles.join(number(1, 8), field(7, graph), field(8, number(2, 14))));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static byte[] number(int field, long value) {
        return SyntheticFiles.join(varint((long) field << 3), varint(value));
    }

    private static byte[] field(int field, Object content) {
        byte[] bytes = SyntheticFiles.join(content);
        return SyntheticFiles.join(varint((long) field << 3 | 2), varint(bytes.length), bytes);
    }

    private static byte[] varint(long value) {
        return value < 128
                ? new byte[] {(byte) value}
                : SyntheticFiles.join(new byte[] {(byte) (value | 128)}, varint(value >> 7));
    }
}
