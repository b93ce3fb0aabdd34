package dev.lensfx.image;

/** How one channel of one pixel is stored. */
public enum SampleType {
    /** 0 to 255, gamma-encoded. */
    UINT8(1, 255),
    /** 0 to 65535, gamma-encoded. */
    UINT16(2, 65535),
    /** Linear light, in which 1 is white and brighter values are allowed. */
    FLOAT(4, 1);

    private final int bytes;
    private final int white;

    SampleType(int bytes, int white) {
        this.bytes = bytes;
        this.white = white;
    }

    /** The size of one sample in bytes. */
    public int bytes() {
        return bytes;
    }

    /** The stored value of white, and of full opacity. */
    public int white() {
        return white;
    }
}
