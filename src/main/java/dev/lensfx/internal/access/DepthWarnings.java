package dev.lensfx.internal.access;

import dev.lensfx.depth.DepthMap;
import dev.lensfx.internal.text.Message;
import java.util.List;

/** {@link DepthMap#warnings} in the words of each front end, since some name a setting. */
public interface DepthWarnings {
    Backdoor<DepthWarnings> DOOR = new Backdoor<>(DepthMap.class);

    List<Message> of(DepthMap map);
}
