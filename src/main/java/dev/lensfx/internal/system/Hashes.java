package dev.lensfx.internal.system;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** SHA-256, for a batch's fingerprints and for checking a download. */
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
