package dev.lensfx.internal.device;

import dev.lensfx.internal.system.Log;
import java.nio.charset.StandardCharsets;
import java.util.function.Function;
import java.util.function.IntSupplier;
import org.jocl.CL;
import org.jocl.CLException;
import org.jocl.Pointer;
import org.jspecify.annotations.Nullable;

/**
 * Turns OpenCL's status codes into exceptions. JOCL's own switch for that is global to the JVM, so it is left to the
 * host program.
 */
final class ClErrors {
    private ClErrors() {}

    /** One of OpenCL's {@code clGet…Info} calls, with its object and parameter bound. */
    interface Query {
        int ask(long size, @Nullable Pointer value, long @Nullable [] sizeOut);
    }

    /** The call's status, whether or not the host has switched JOCL's exceptions on. */
    static int status(IntSupplier call) {
        try {
            return call.getAsInt();
        } catch (CLException failure) {
            return failure.getStatus();
        }
    }

    static void call(String name, IntSupplier call) {
        check(name, status(call));
    }

    /** Runs a call that returns an object and reports its status through an array. */
    static <T> T create(String name, Function<int[], T> call) {
        int[] status = new int[1];
        try {
            T created = call.apply(status);
            check(name, status[0]);
            return created;
        } catch (CLException failure) {
            throw failureOf(name, failure.getStatus());
        }
    }

    static void check(String name, int status) {
        if (status != CL.CL_SUCCESS) {
            throw failureOf(name, status);
        }
    }

    static String text(String name, Query query) {
        long[] size = new long[1];
        call(name, () -> query.ask(0, null, size));
        byte[] bytes = new byte[(int) size[0] + 1];
        call(name, () -> query.ask(bytes.length, Pointer.to(bytes), null));
        return new String(bytes, StandardCharsets.UTF_8).trim();
    }

    /** An unsigned number of 4 or 8 bytes, on a little-endian host. */
    static long number(String name, Query query) {
        long[] value = new long[1];
        call(name, () -> query.ask(Long.BYTES, Pointer.to(value), null));
        return value[0];
    }

    static DeviceException failureOf(String name, int status) {
        return new DeviceException("OpenCL's " + name + " failed with " + CL.stringFor_errorCode(status), status);
    }

    /** For a call that frees something. A lost context may refuse it, and nothing can be done about that. */
    static void release(IntSupplier call) {
        int status = status(call);
        if (status != CL.CL_SUCCESS) {
            Log.debug(ClErrors.class, "A release failed with " + CL.stringFor_errorCode(status), null);
        }
    }
}
