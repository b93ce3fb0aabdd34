package dev.lensfx.internal.access;

import dev.lensfx.internal.formats.ReadRules;
import dev.lensfx.io.ReadOptions;

/** What lies behind {@link ReadOptions}. */
public interface FileAccess {
    Backdoor<FileAccess> DOOR = new Backdoor<>(ReadOptions.class);

    ReadRules rulesOf(ReadOptions options);
}
