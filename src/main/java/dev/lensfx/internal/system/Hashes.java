package dev.lensfx.internal.system;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** The hash of a batch's state and of a downloaded file. */
public final class Hashes {
    private Hashes() {}

    public static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException(impossible);
        }
    }
}
