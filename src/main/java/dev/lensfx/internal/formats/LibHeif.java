package dev.lensfx.internal.formats;

import com.sun.jna.Function;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import com.sun.jna.Structure;
import dev.lensfx.internal.system.Log;
import dev.lensfx.internal.system.MalformedFileException;
import java.io.File;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Calls the system's libheif, whose functions all start with {@code heif_}. */
public final class LibHeif {
    private static final int UNSUPPORTED_FEATURE = 4;
    private static final int PLUGIN_MISSING = 11;
    private static final String WAY_OUT = ", or export the photo as JPEG.";

    private static @Nullable NativeLibrary library;

    /** {@code struct heif_error}. JNA needs it public. */
    @Structure.FieldOrder({"code", "subcode", "message"})
    public static final class HeifError extends Structure implements Structure.ByValue {
        public int code;
        public int subcode;
        public @Nullable String message;
    }

    private LibHeif() {}

    private static synchronized Function function(String name) {
        if (library == null) {
            library = load(List.of(
                    "libheif.so.1",
                    "heif",
                    "/opt/homebrew/lib/libheif.dylib",
                    "/usr/local/lib/libheif.dylib",
                    "libheif"));
        }
        try {
            return library.getFunction("heif_" + name);
        } catch (UnsatisfiedLinkError missing) {
            throw new MalformedFileException(
                    "the installed libheif is too old: it lacks heif_" + name + ". Update it" + WAY_OUT, missing);
        }
    }

    /**
     * The first of these that loads. If none does, the error has the loader's words, which tell missing from broken.
     */
    static NativeLibrary load(List<String> names) {
        String said = "";
        for (String name : names) {
            try {
                return NativeLibrary.getInstance(name);
            } catch (UnsatisfiedLinkError failure) {
                Log.debug(LibHeif.class, "Cannot load " + name, failure);
                // JNA keeps the system's own error for each of its tries.
                Throwable[] tries = failure.getSuppressed();
                if (said.isEmpty() || new File(name).isFile()) {
                    said = String.valueOf((tries.length > 0 ? tries[0] : failure).getMessage());
                }
            }
        }
        throw new MalformedFileException("HEIC and AVIF need libheif, which does not load (" + said.strip()
                + "). Install it (Debian and Ubuntu: apt-get install libheif1; macOS: brew install libheif)" + WAY_OUT);
    }

    /** Calls a function that returns a {@code heif_error}. */
    static void check(String name, @Nullable Object... arguments) {
        HeifError status = (HeifError) function(name).invoke(HeifError.class, arguments);
        if (status.code != 0) {
            boolean codec = status.code == UNSUPPORTED_FEATURE || status.code == PLUGIN_MISSING;
            String advice = ". It may lack its decoder: apt-get install libheif-plugin-libde265 libheif-plugin-dav1d";
            throw new MalformedFileException(
                    "libheif says: " + String.valueOf(status.message).strip() + (codec ? advice : ""));
        }
    }

    static int number(String name, @Nullable Object... arguments) {
        return function(name).invokeInt(arguments);
    }

    static Pointer pointer(String name, @Nullable Object... arguments) {
        Pointer pointer = function(name).invokePointer(arguments);
        if (pointer == null) {
            throw new MalformedFileException("libheif cannot decode it");
        }
        return pointer;
    }

    static void release(String name, Object... arguments) {
        function(name).invokeVoid(arguments);
    }
}
