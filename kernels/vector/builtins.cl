// Declares the built-in functions that this set's kernels call, so that PoCL can skip Clang's opencl-c.h. It would
// preprocess that header's 18,000 lines at every start, only to look the program up in its cache. ProgramCache.java
// defines the macro. A program that calls any other built-in is built again with the header, which fails
// ProgramCacheTest.

#ifdef DECLARE_BUILTINS
#define BUILTIN __attribute__((overloadable, const))
#define LOAD_BUILTIN __attribute__((overloadable, pure))

BUILTIN size_t get_global_id(uint dimension);
BUILTIN size_t get_local_id(uint dimension);
BUILTIN int min(int x, int y);
BUILTIN int max(int x, int y);
BUILTIN float fabs(float x);
BUILTIN float fmin(float x, float y);
BUILTIN float fmax(float x, float y);
BUILTIN float sqrt(float x);
BUILTIN float4 sqrt(float4 x);
BUILTIN float16 sqrt(float16 x);
BUILTIN float4 exp(float4 x);
BUILTIN float16 exp2(float16 x);
BUILTIN float log2(float x);
BUILTIN float16 log2(float16 x);
BUILTIN int16 convert_int16(float16 x);
BUILTIN uchar16 convert_uchar16(int16 x);
BUILTIN ushort16 convert_ushort16(int16 x);
BUILTIN float16 convert_float16(uchar16 x);
BUILTIN float16 convert_float16(ushort16 x);
BUILTIN float16 convert_float16(int16 x);
LOAD_BUILTIN float4 vload4(size_t offset, global const float *at);
LOAD_BUILTIN float16 vload16(size_t offset, const float *at);
LOAD_BUILTIN float16 vload16(size_t offset, global const float *at);
LOAD_BUILTIN uchar16 vload16(size_t offset, global const uchar *at);
LOAD_BUILTIN ushort16 vload16(size_t offset, global const ushort *at);
#endif
