// One work-group solves the tridiagonal system of a row, or of a few neighbouring columns, of any length. The solver is
// a hybrid (Zhang, Cohen and Owens, 2010).
//
// First, each work-item eliminates its chunk of the line down to the last pixel, called its joint. Then the group
// solves for the joints by parallel cyclic reduction in local memory. Last, each work-item substitutes back through its
// chunk.
//
// The host keeps a group to MOST_JOINTS work-items, which take 7 KB of local memory.

#include "conductance.cl"

// One array for each float: neighbouring work-items then use neighbouring banks.
typedef struct {
    float r[MOST_JOINTS], g[MOST_JOINTS], b[MOST_JOINTS], a[MOST_JOINTS];
    float excess[MOST_JOINTS], left[MOST_JOINTS], right[MOST_JOINTS];
} Joints;

// (excess + left + right) u - left u[before] - right u[after] = heat
typedef struct {
    float4 heat;
    float excess, left, right;
} Equation;

INLINE void publish(local Joints *joints, int i, Equation e) {
    joints->r[i] = e.heat.x;
    joints->g[i] = e.heat.y;
    joints->b[i] = e.heat.z;
    joints->a[i] = e.heat.w;
    joints->excess[i] = e.excess;
    joints->left[i] = e.left;
    joints->right[i] = e.right;
}

INLINE Equation published(local const Joints *joints, int i) {
    Equation e;
    e.heat = (float4)(joints->r[i], joints->g[i], joints->b[i], joints->a[i]);
    e.excess = joints->excess[i];
    e.left = joints->left[i];
    e.right = joints->right[i];
    return e;
}

INLINE float diagonal(Equation e) {
    return e.excess + e.left + e.right;
}

// Exact for a sharp pixel, whatever the accuracy of the device's division.
INLINE float inverse(float value) {
    return value == 1.0f ? 1.0f : 1.0f / value;
}

// Couples an equation to its neighbours' neighbours. Past an end of the line the link is 0, so any neighbour will do.
INLINE Equation reduced(Equation e, Equation before, Equation after) {
    float from_before = e.left / diagonal(before), from_after = e.right / diagonal(after);
    e.heat += from_before * before.heat + from_after * after.heat;
    e.excess += from_before * before.excess + from_after * after.excess;
    e.left = from_before * before.left;
    e.right = from_after * after.right;
    return e;
}

INLINE int2 place(int along_y, int line, int i) {
    return along_y ? (int2)(line, i) : (int2)(i, line);
}

// From pixel i to the next; 0 beyond the line's ends.
INLINE float link_after(global const float *radii, PlaneLayout shape, int along_y, int line, int i, float spread) {
    int2 here = place(along_y, line, i), next = place(along_y, line, i + 1);
    float link = link_between(fetch_plane(radii, shape, here.x, here.y), fetch_plane(radii, shape, next.x, next.y), spread);
    return i < 0 || outside(shape, next.x, next.y) ? 0.0f : link;
}

// A group solves `abreast` lines at once. Neighbouring work-items take neighbouring lines, so that reads of columns
// coalesce. Elimination leaves each pixel as u[i] = base + shares.x * u[joint before the chunk] + shares.y * u[i+1].
kernel void diffuse_lines(PlaneLayout shape, SOURCE in, global const float *radii, float spread, int along_y, int abreast,
                          int chunk, global float4 *base, global float2 *shares, TARGET out) {
    local Joints joints;
    int me = get_local_id(0), count = get_local_size(0), first_joint = me % abreast;
    int last_joint = count - abreast + first_joint, line = get_global_id(1) * abreast + first_joint;
    int first = me / abreast * chunk;
    // Interleaved, so that neighbouring work-items touch neighbouring memory.
    long scratch = (long)get_global_id(1) * chunk * count + me;

    Equation own, handed_back;
    own.heat = handed_back.heat = 0.0f;
    own.excess = handed_back.excess = handed_back.right = 0.0f;
    own.left = link_after(radii, shape, along_y, line, first - 1, spread);
    for (int k = 0; k < chunk; k++) {
        own.heat += read_imagef(in, NEAREST, place(along_y, line, first + k));
        own.excess += 1.0f;
        own.right = link_after(radii, shape, along_y, line, first + k, spread);
        if (k < chunk - 1) {
            float scale = inverse(diagonal(own)), to_joint = own.left * scale, to_next = own.right * scale;
            base[scratch + k * count] = own.heat * scale;
            shares[scratch + k * count] = (float2)(to_joint, to_next);
            handed_back.heat += to_joint * own.heat;
            handed_back.excess += to_joint * own.excess;
            own.heat *= to_next;
            own.excess *= to_next;
            own.left *= to_next;
        }
    }

    handed_back.left = own.left;
    publish(&joints, me, handed_back);
    barrier(CLK_LOCAL_MEM_FENCE);
    if (me < last_joint) {
        Equation next = published(&joints, me + abreast);
        own.heat += next.heat;
        own.excess += next.excess;
        own.right = next.left;
    }
    barrier(CLK_LOCAL_MEM_FENCE);

    for (int distance = abreast; distance < count; distance *= 2) {
        publish(&joints, me, own);
        barrier(CLK_LOCAL_MEM_FENCE);
        own = reduced(own, published(&joints, max(me - distance, first_joint)),
                      published(&joints, min(me + distance, last_joint)));
        barrier(CLK_LOCAL_MEM_FENCE);
    }
    own.heat *= inverse(own.excess);
    publish(&joints, me, own);
    barrier(CLK_LOCAL_MEM_FENCE);

    float4 joint_before = published(&joints, max(me - abreast, first_joint)).heat, value = own.heat;
    for (int k = chunk - 1; k >= 0; k--) {
        if (k < chunk - 1) {
            float2 share = shares[scratch + k * count];
            value = base[scratch + k * count] + share.x * joint_before + share.y * value;
        }
        int2 here = place(along_y, line, first + k);
        if (!outside(shape, here.x, here.y)) {
            write_imagef(out, here, value);
        }
    }
}
