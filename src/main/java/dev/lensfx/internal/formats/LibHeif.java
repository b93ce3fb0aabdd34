package dev.lensfx.internal.formats;

import com.sun.jna.Function;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import com.sun.jna.Structure;
import com.sun.jna.ptr.PointerByReference;
import dev.lensfx.internal.files.MalformedFileException;
import dev.lensfx.internal.system.Log;
import java.io.File;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Calls the system's libheif, whose functions all start with {@code heif_}. */
public final class LibHeif {
    private static final int UNSUPPORTED_FEATURE = 4;
    private static final int PLUGIN_MISSING = 11;
    private static final String WAY_OUT = ", or export the photo as JPEG.";

    /** What the loaders of Linux, macOS and Windows say of a library that they have found. */
    private static final Pattern BROKEN = Pattern.compile("ELF|file too short|undefined symbol|version `|failed to map"
            + "|Error relocating|needed by"
            + "|incompatible architecture|Library not loaded|Symbol not found|code signature|not a (valid )?mach-o"
            + "|not a valid Win32|procedure could not be found|initialization routine");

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
            library = load(List.of("libheif.so.1", "heif", "/opt/homebrew/lib/libheif.dylib", "libheif"));
        }
        try {
            return library.getFunction("heif_" + name);
        } catch (UnsatisfiedLinkError missing) {
            throw new MalformedFileException(
                    "the installed libheif is too old: it lacks heif_" + name + ". Update it" + WAY_OUT, missing);
        }
    }

    /**
     * The first of these that loads. If none does, the error tells a library that is missing from one that is broken.
     */
    static NativeLibrary load(List<String> names) {
        String broken = null;
        for (String name : names) {
            try {
                return NativeLibrary.getInstance(name);
            } catch (UnsatisfiedLinkError failure) {
                Log.debug(LibHeif.class, "Cannot load " + name, failure);
                broken = broken != null
                        ? broken
                        : whyBroken(String.valueOf(failure.getMessage()), System.getenv("PATH"));
            }
        }
        throw new MalformedFileException(
                broken != null
                        ? "HEIC and AVIF need libheif, which is installed but does not load (" + broken
                                + "). Install it again, with the libraries that it needs and for this Java's processor"
                                + WAY_OUT
                        : "HEIC and AVIF need libheif. Install it (Debian and Ubuntu:"
                                + " apt-get install libheif1; macOS: brew install libheif)" + WAY_OUT);
    }

    /**
     * JNA's message has a line from the system's loader for each try. Null if all say that libheif itself is absent.
     */
    static @Nullable String whyBroken(String message, @Nullable String path) {
        for (String line : message.lines().map(String::strip).toList()) {
            if (line.contains("module could not be found")) {
                // Windows says the same of a DLL that libheif needs.
                return isOnPath(path) ? "a DLL that it needs is missing" : null;
            }
            if (BROKEN.matcher(line).find()
                    || (line.contains(": cannot open shared object")
                            && !line.matches("[^:]*heif[^:/]*: cannot open shared object file: No such file.*"))) {
                return line;
            }
        }
        return null;
    }

    private static boolean isOnPath(@Nullable String path) {
        return path != null
                && Arrays.stream(path.split(File.pathSeparator, -1))
                        .anyMatch(folder ->
                                new File(folder, "heif.dll").isFile() || new File(folder, "libheif.dll").isFile());
    }

    /** Calls a function that returns a {@code heif_error}. */
    static void check(String name, @Nullable Object... arguments) {
        HeifError status = (HeifError) function(name).invoke(HeifError.class, arguments);
        if (status.code != 0) {
            boolean codec = status.code == UNSUPPORTED_FEATURE || status.code == PLUGIN_MISSING;
            throw new MalformedFileException(
                    "libheif says: " + String.valueOf(status.message).strip()
                            + (codec
                                    ? ". It may lack its decoder: apt-get install"
                                            + " libheif-plugin-libde265 libheif-plugin-dav1d"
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
