// A picture's samples as the host stores them: interleaved, of 1, 2 or 4 (float) bytes each. 16 pixels are as many
// runs of 16 samples as the picture has channels.

INLINE floatn load_run(global const uchar *samples, int bytes, long index) {
    return bytes == 1 ? convert_float16(vload16(0, samples + index))
         : bytes == 2 ? convert_float16(vload16(0, (global const ushort *)samples + index))
                      : vload16(0, (global const float *)samples + index);
}

// An unaligned store. PoCL's vstore16 writes small integers one at a time.
#if NATIVE_CPU
typedef uchar16 unaligned_uchar __attribute__((aligned(1)));
typedef ushort16 unaligned_ushort __attribute__((aligned(2)));
typedef float16 unaligned_float __attribute__((aligned(4)));
#define store_16(type, value, at) (*(global unaligned_##type *)(at) = (value))
#else
#define store_16(type, value, at) vstore16(value, 0, at)
#endif

// An integer sample is in range already, and is cut off, not rounded.
INLINE void store_run(global uchar *samples, int bytes, long index, floatn value) {
    if (bytes == 1) {
        store_16(uchar, convert_uchar16(convert_int16(value)), samples + index);
    } else if (bytes == 2) {
        store_16(ushort, convert_ushort16(convert_int16(value)), (global ushort *)samples + index);
    } else {
        store_16(float, value, (global float *)samples + index);
    }
}

// From runs in the order of memory to one channel each.
INLINE Pixel deinterleaved(Pixel runs, int channels) {
    floatn p = runs.r, q = runs.g, r = runs.b, s = runs.a;
    if (channels == 3) {
        return rgba((floatn)(p.s0369, p.scf, q.s258b, q.se, r.s147a, r.sd),
                    (floatn)(p.s147a, p.sd, q.s0369, q.scf, r.s258b, r.se),
                    (floatn)(p.s258b, p.se, q.s147a, q.sd, r.s0369, r.scf), s);
    }
    return rgba((floatn)(p.s048c, q.s048c, r.s048c, s.s048c), (floatn)(p.s159d, q.s159d, r.s159d, s.s159d),
                (floatn)(p.s26ae, q.s26ae, r.s26ae, s.s26ae), (floatn)(p.s37bf, q.s37bf, r.s37bf, s.s37bf));
}

INLINE floatn four_pixels(float4 r, float4 g, float4 b, float4 a) {
    return (floatn)(r.x, g.x, b.x, a.x, r.y, g.y, b.y, a.y, r.z, g.z, b.z, a.z, r.w, g.w, b.w, a.w);
}

INLINE Pixel interleaved(Pixel p, int channels) {
    floatn r = p.r, g = p.g, b = p.b, a = p.a;
    if (channels == 3) {
        return rgba(
            (floatn)(r.s0, g.s0, b.s0, r.s1, g.s1, b.s1, r.s2, g.s2, b.s2, r.s3, g.s3, b.s3, r.s4, g.s4, b.s4, r.s5),
            (floatn)(g.s5, b.s5, r.s6, g.s6, b.s6, r.s7, g.s7, b.s7, r.s8, g.s8, b.s8, r.s9, g.s9, b.s9, r.sa, g.sa),
            (floatn)(b.sa, r.sb, g.sb, b.sb, r.sc, g.sc, b.sc, r.sd, g.sd, b.sd, r.se, g.se, b.se, r.sf, g.sf, b.sf), a);
    }
    return rgba(four_pixels(r.s0123, g.s0123, b.s0123, a.s0123), four_pixels(r.s4567, g.s4567, b.s4567, a.s4567),
                four_pixels(r.s89ab, g.s89ab, b.s89ab, a.s89ab), four_pixels(r.scdef, g.scdef, b.scdef, a.scdef));
}
