package dev.lensfx.internal.render;

import dev.lensfx.LensFxException;
import dev.lensfx.image.Image;
import dev.lensfx.internal.engine.Engine;
import dev.lensfx.internal.opencl.DeviceException;
import dev.lensfx.internal.opencl.KernelBuildException;
import dev.lensfx.internal.text.Text;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gives each picture to the first device that is free, so that a faster device gets more of them. A picture that fails
 * on one device is tried on the others.
 */
public final class DevicePool {
    /** No device could be opened. That is no picture's fault, so it ends a batch. */
    public static final class NoDeviceException extends LensFxException {
        private static final long serialVersionUID = 1L;

        NoDeviceException(RuntimeException cause) {
            super(String.valueOf(cause.getMessage()), cause);
        }
    }

    /** Opens a replacement for an engine whose driver cannot build the kernels; null if there is none. */
    public interface Fallback {
        @Nullable
        Engine inPlaceOf(Engine failed);
    }

    private final Supplier<List<Engine>> engines;
    private final Fallback fallback;
    /** From each failed engine to its replacement. */
    private final Map<Engine, Engine> replacements = new LinkedHashMap<>();

    private final int count;
    private final Set<Engine> busy = new HashSet<>();
    private final Set<Engine> retired = new HashSet<>();
    private final Map<Engine, Double> nanosPerPixel = new HashMap<>();
    private final LongSupplier nanoTime;
    private int waiting;
    private final ThreadLocal<long[]> threadTimes = ThreadLocal.withInitial(() -> new long[2]);

    /**
     * For devices that are still being opened.
     *
     * @param engines gives the devices, the best first. It may block until they are open
     * @param count how many devices are expected, which sets the number of threads of a batch
     */
    public DevicePool(Supplier<List<Engine>> engines, int count) {
        this(engines, count, failed -> null);
    }

    public DevicePool(Supplier<List<Engine>> engines, int count, Fallback fallback) {
        this(engines, count, fallback, System::nanoTime);
    }

    DevicePool(Supplier<List<Engine>> engines, int count, Fallback fallback, LongSupplier nanoTime) {
        this.fallback = fallback;
        this.nanoTime = nanoTime;
        this.engines = engines;
        this.count = count;
    }

    /** Devices that are open already. */
    public static DevicePool of(List<Engine> open) {
        return new DevicePool(() -> open, open.size());
    }

    public int count() {
        return count;
    }

    public Image run(RenderContext context, Function<Engine, Image> render) {
        Map<Engine, LensFxException> failures = new LinkedHashMap<>();
        while (true) {
            long waitStart = nanoTime.getAsLong();
            Engine engine = acquire(openEngines(), failures, context.count() - context.index());
            long runStart = nanoTime.getAsLong();
            try {
                context.note("device", engine.device().name());
                context.note("kernels", Text.word(engine.kernels()));
                Image result = render.apply(engine);
                measure(engine, (nanoTime.getAsLong() - runStart) / ((double) result.width() * result.height()));
                retire(failures, engine, context);
                return result;
            } catch (LensFxException failure) {
                failures.put(engine, failure);
                if (failure instanceof KernelBuildException) {
                    findReplacement(engine);
                }
            } finally {
                release(engine);
                threadTimes.get()[0] += runStart - waitStart;
                threadTimes.get()[1] += nanoTime.getAsLong() - runStart;
            }
        }
    }

    /**
     * Opens at most one replacement for an engine: only the thread that holds it gets here. Opening is slow, so it
     * happens outside the lock.
     */
    private void findReplacement(Engine failed) {
        synchronized (this) {
            if (replacements.containsKey(failed)) {
                return;
            }
        }
        Engine replacement = fallback.inPlaceOf(failed);
        if (replacement != null) {
            synchronized (this) {
                replacements.put(failed, replacement);
            }
        }
    }

    /**
     * The nanoseconds that this thread has waited for a device (index 0) and used one (index 1) since the last call.
     */
    public long[] drainClock() {
        long[] nanos = threadTimes.get();
        threadTimes.remove();
        return nanos;
    }

    private List<Engine> openEngines() {
        try {
            return engines.get();
        } catch (RuntimeException failure) {
            throw new NoDeviceException(failure);
        }
    }

    /**
     * Waits for a free device on which this picture has not failed. If there is none left, it throws the first failure.
     *
     * @param remaining this picture and those after it in the batch
     */
    private synchronized Engine acquire(
            List<Engine> openEngines, Map<Engine, LensFxException> failures, int remaining) {
        waiting++;
        try {
            while (true) {
                List<Engine> usable = Stream.concat(openEngines.stream(), replacements.values().stream())
                        .filter(engine -> !retired.contains(engine) && !failures.containsKey(engine))
                        .toList();
                if (usable.isEmpty()) {
                    throw failures.values().iterator().next();
                }
                for (Engine engine : usable) {
                    if (!isTooSlow(engine, usable, remaining + waiting) && busy.add(engine)) {
                        return engine;
                    }
                }
                wait();
            }
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new LensFxException("interrupted while waiting for a device", interrupted);
        } finally {
            waiting--;
        }
    }

    /** Whether another device would render all these pictures before this one had rendered one. */
    private boolean isTooSlow(Engine engine, List<Engine> others, int pictures) {
        double nanos = nanosPerPixel.getOrDefault(engine, 0.0);
        return others.stream()
                .anyMatch(other -> pictures * nanosPerPixel.getOrDefault(other, Double.POSITIVE_INFINITY) < nanos);
    }

    private synchronized void measure(Engine engine, double nanos) {
        nanosPerPixel.put(engine, nanos);
    }

    /**
     * Stops using the devices that failed on a picture, now that another device's success clears the picture of blame.
     */
    private synchronized void retire(Map<Engine, LensFxException> failures, Engine working, RenderContext context) {
        failures.forEach((engine, failure) -> {
            if (failure instanceof DeviceException && !retired.contains(working) && retired.add(engine)) {
                context.warn(
                        failure instanceof KernelBuildException build
                                ? "leaving out the " + Text.word(engine.kernels()) + " kernels from here on: "
                                        + build.summary() + "; lensfx devices --check shows why"
                                : "leaving out " + engine.device().name() + " from here on: " + failure.getMessage());
            }
        });
    }

    private synchronized void release(Engine engine) {
        busy.remove(engine);
        notifyAll();
    }
}
