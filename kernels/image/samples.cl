// A picture's samples as the host stores them: interleaved, of 1, 2 or 4 (float) bytes each.

INLINE floatn load_run(global const uchar *samples, int bytes, long index) {
    return bytes == 1 ? (float)samples[index]
         : bytes == 2 ? (float)((global const ushort *)samples)[index]
                      : ((global const float *)samples)[index];
}

// An integer sample is in range already, and is cut off, not rounded.
INLINE void store_run(global uchar *samples, int bytes, long index, floatn value) {
    if (bytes == 1) {
        samples[index] = (uchar)value;
    } else if (bytes == 2) {
        ((global ushort *)samples)[index] = (ushort)value;
    } else {
        ((global float *)samples)[index] = value;
    }
}

// A run of one sample needs no sorting by channel.
INLINE Pixel deinterleaved(Pixel runs, int channels) {
    return runs;
}

INLINE Pixel interleaved(Pixel p, int channels) {
    return p;
}
