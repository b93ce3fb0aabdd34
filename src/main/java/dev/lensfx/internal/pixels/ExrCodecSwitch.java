package dev.lensfx.internal.pixels;

import com.sun.jna.Function;
import com.sun.jna.NativeLibrary;
import com.sun.jna.WString;
import dev.lensfx.internal.system.Libc;
import dev.lensfx.internal.system.Log;
import java.io.File;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** OpenCV's EXR codec is off unless a variable of the process's environment turns it on. */
public final class ExrCodecSwitch {
    private static final String VARIABLE = "OPENCV_IO_ENABLE_OPENEXR";

    private ExrCodecSwitch() {}

    /** OpenCV's Windows library has a C runtime of its own, which copies the environment as it is loaded. */
    static void beforeLoading() {
        beforeLoading(File.separatorChar == '\\', System::getenv, ExrCodecSwitch::setOnWindows);
    }

    /** A user's own value stays. */
    static void beforeLoading(
            boolean windows, UnaryOperator<@Nullable String> environment, BiConsumer<String, String> setter) {
        if (windows && environment.apply(VARIABLE) == null) {
            setter.accept(VARIABLE, "1");
        }
    }

    private static void setOnWindows(String name, String value) {
        try {
            NativeLibrary.getInstance("kernel32")
                    .getFunction("SetEnvironmentVariableW", Function.ALT_CONVENTION)
                    .invokeInt(new Object[] {new WString(name), new WString(value)});
        } catch (LinkageError unavailable) {
            // Every other format still works.
            Log.debug(ExrCodecSwitch.class, "Cannot switch EXR on", unavailable);
        }
    }

    /** Elsewhere it reads the variable once, at its first EXR file. */
    public static void beforeUse() {
        if (Libc.AVAILABLE) {
            Libc.setenv(VARIABLE, "1", 0);
        }
    }
}
