package dev.lensfx.internal.formats;

/** The codes of a channel's type in an EXR header. */
final class ExrPixelType {
    static final int HALF = 1;

    static final int FLOAT = 2;

    static final int UINT = 0;

    private ExrPixelType() {}

    static int bytesOf(int type) {
        return type == HALF ? 2 : 4;
    }
}
