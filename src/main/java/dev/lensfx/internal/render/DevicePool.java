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
 * Hands each picture to the first device that is free, so that a faster device gets more of them, and to another if
 * that one fails.
 */
public final class DevicePool {
    /** No device could be opened, which ends a batch and is no fault of a picture. */
    public static final class NoDeviceException extends LensFxException {
        private static final long serialVersionUID = 1L;

        NoDeviceException(RuntimeException cause) {
            super(String.valueOf(cause.getMessage()), cause);
        }
    }

    /** Opens what is to take over from a device whose driver cannot build the kernels. */
    public interface Fallback {
        @Nullable
        Engine inPlaceOf(Engine failed);
    }

    private final Supplier<List<Engine>> opened;
    private final Fallback fallback;
    /** By what they stand in for. */
    private final Map<Engine, Engine> replacements = new LinkedHashMap<>();

    private final int count;
    private final Set<Engine> busy = new HashSet<>();
    private final Set<Engine> retired = new HashSet<>();
    private final Map<Engine, Double> nanosAPixel = new HashMap<>();
    private final LongSupplier nanoTime;
    private int waiting;
    private final ThreadLocal<long[]> clock = ThreadLocal.withInitial(() -> new long[2]);

    /** {@code opened} may block while about {@code count} devices open, the best first. */
    public DevicePool(Supplier<List<Engine>> opened, int count) {
        this(opened, count, failed -> null);
    }

    public DevicePool(Supplier<List<Engine>> opened, int count, Fallback fallback) {
        this(opened, count, fallback, System::nanoTime);
    }

    DevicePool(Supplier<List<Engine>> opened, int count, Fallback fallback, LongSupplier nanoTime) {
        this.fallback = fallback;
        this.nanoTime = nanoTime;
        this.opened = opened;
        this.count = count;
    }

    /** Devices that are open already. */
    public static DevicePool of(List<Engine> open) {
        return new DevicePool(() -> open, open.size());
    }

    public int count() {
        return count;
    }

    public Image run(RenderContext context, Function<Engine, Image> work) {
        Map<Engine, LensFxException> failures = new LinkedHashMap<>();
        while (true) {
            long asked = nanoTime.getAsLong();
            Engine engine = claim(all(), failures, context.count() - context.index());
            long got = nanoTime.getAsLong();
            try {
                context.note("device", engine.device().name());
                context.note("kernels", Text.word(engine.kernels()));
                Image result = work.apply(engine);
                measure(engine, (nanoTime.getAsLong() - got) / ((double) result.width() * result.height()));
                retire(failures, engine, context);
                return result;
            } catch (LensFxException failure) {
                failures.put(engine, failure);
                if (failure instanceof KernelBuildException) {
                    findReplacement(engine);
                }
            } finally {
                giveBack(engine);
                clock.get()[0] += got - asked;
                clock.get()[1] += nanoTime.getAsLong() - got;
            }
        }
    }

    /** Only the thread that holds a device gets here, so each has one stand-in. Opening it holds up no other thread. */
    private void findReplacement(Engine failed) {
        synchronized (this) {
            if (replacements.containsKey(failed)) {
                return;
            }
        }
        Engine spare = fallback.inPlaceOf(failed);
        if (spare != null) {
            synchronized (this) {
                replacements.put(failed, spare);
            }
        }
    }

    /** Nanoseconds that this thread has waited for a device, and used one, since it last asked. */
    public long[] drainClock() {
        long[] nanos = clock.get();
        clock.remove();
        return nanos;
    }

    private List<Engine> all() {
        try {
            return opened.get();
        } catch (RuntimeException failure) {
            throw new NoDeviceException(failure);
        }
    }

    /** Throws the first failure if no device is left to try. {@code left} counts this picture and those after it. */
    private synchronized Engine claim(List<Engine> all, Map<Engine, LensFxException> failures, int left) {
        waiting++;
        try {
            while (true) {
                List<Engine> usable = Stream.concat(all.stream(), replacements.values().stream())
                        .filter(engine -> !retired.contains(engine) && !failures.containsKey(engine))
                        .toList();
                if (usable.isEmpty()) {
                    throw failures.values().iterator().next();
                }
                for (Engine engine : usable) {
                    if (!isOutrun(engine, usable, left + waiting) && busy.add(engine)) {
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

    /** Whether another device would finish that many pictures before this one finished one. */
    private boolean isOutrun(Engine engine, List<Engine> others, int pictures) {
        double own = nanosAPixel.getOrDefault(engine, 0.0);
        return others.stream()
                .anyMatch(other -> pictures * nanosAPixel.getOrDefault(other, Double.POSITIVE_INFINITY) < own);
    }

    private synchronized void measure(Engine engine, double nanos) {
        nanosAPixel.put(engine, nanos);
    }

    /** Only another device's success shows that the fault was not the picture's. */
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

    private synchronized void giveBack(Engine engine) {
        busy.remove(engine);
        notifyAll();
    }
}
