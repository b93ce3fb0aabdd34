package dev.lensfx.internal.access;

import dev.lensfx.depth.DepthMap;
import dev.lensfx.internal.depth.Disparity;
import dev.lensfx.internal.depth.source.StoredDepth;

/** What lies behind a {@link DepthMap}. */
public interface DepthAccess {
    Backdoor<DepthAccess> DOOR = new Backdoor<>(DepthMap.class);

    DepthMap of(StoredDepth stored);

    Disparity disparityOf(DepthMap map);
}
