package dev.lensfx.internal.formats;

import com.sun.jna.Function;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import com.sun.jna.Structure;
import com.sun.jna.ptr.PointerByReference;
import dev.lensfx.internal.files.MalformedFileException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Calls the system's libheif, whose functions all start with {@code heif_}. */
public final class LibHeif {
    private static final int UNSUPPORTED_FEATURE = 4;
    private static final int PLUGIN_MISSING = 11;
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
        for (String file : List.of("libheif.so.1", "heif", "/opt/homebrew/lib/libheif.dylib", "libheif")) {
            try {
                library = library != null ? library : NativeLibrary.getInstance(file);
                return library.getFunction("heif_" + name);
            } catch (UnsatisfiedLinkError missing) {
                System.getLogger(LibHeif.class.getName()).log(System.Logger.Level.DEBUG, "No " + file, missing);
            }
        }
        throw new MalformedFileException("HEIC and AVIF need libheif. Install it (Debian and Ubuntu:"
                + " apt-get install libheif1; macOS: brew install"
                + " libheif), or export the photo as JPEG.");
    }

    /** Calls a function that returns a {@code heif_error}. */
    static void check(String name, @Nullable Object... arguments) {
        HeifError status = (HeifError) function(name).invoke(HeifError.class, arguments);
        if (status.code != 0) {
            boolean codec = status.code == UNSUPPORTED_FEATURE || status.code == PLUGIN_MISSING;
            throw new MalformedFileException(
                    "libheif says: " + String.valueOf(status.message).strip()
                            + (codec
                                    ? ". It may lack its decoder: apt-get install libheif-plugin-libde265 libheif-plugin-dav1d"
                                    : ""));
        }
    }

    /** Calls a function that returns a {@code heif_error}, and an object through the argument at this index. */
    static Pointer make(String name, int index, @Nullable Object... arguments) {
        PointerByReference made = new PointerByReference();
        Object[] all = Arrays.copyOf(arguments, arguments.length + 1);
        System.arraycopy(arguments, index, all, index + 1, arguments.length - index);
        all[index] = made;
        check(name, all);
        return made.getValue();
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
