package dev.lensfx.internal.batch;

import dev.lensfx.LensFxException;
import dev.lensfx.effect.LensFx;
import dev.lensfx.image.Image;
import dev.lensfx.internal.opencl.BuildFailure;
import dev.lensfx.internal.opencl.DeviceFailure;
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
public final class Devices {
    /** No device could be opened, which ends a batch and is no fault of a picture. */
    static final class Unavailable extends LensFxException {
        private static final long serialVersionUID = 1L;

        Unavailable(RuntimeException cause) {
            super(String.valueOf(cause.getMessage()), cause);
        }
    }

    /** Opens what is to take over from a device whose driver cannot build the kernels. */
    public interface Spares {
        @Nullable
        LensFx inPlaceOf(LensFx failed);
    }

    private final Supplier<List<LensFx>> opened;
    private final Spares spares;
    /** By what they stand in for. */
    private final Map<LensFx, LensFx> standIns = new LinkedHashMap<>();

    private final int count;
    private final Set<LensFx> busy = new HashSet<>();
    private final Set<LensFx> retired = new HashSet<>();
    private final Map<LensFx, Double> nanosAPixel = new HashMap<>();
    private final LongSupplier nanoTime;
    private int waiting;
    private final ThreadLocal<long[]> clock = ThreadLocal.withInitial(() -> new long[2]);

    /** {@code opened} may block while about {@code count} devices open, the best first. */
    public Devices(Supplier<List<LensFx>> opened, int count) {
        this(opened, count, failed -> null);
    }

    public Devices(Supplier<List<LensFx>> opened, int count, Spares spares) {
        this(opened, count, spares, System::nanoTime);
    }

    Devices(Supplier<List<LensFx>> opened, int count, Spares spares, LongSupplier nanoTime) {
        this.spares = spares;
        this.nanoTime = nanoTime;
        this.opened = opened;
        this.count = count;
    }

    /** Devices that are open already. */
    public static Devices of(List<LensFx> open) {
        return new Devices(() -> open, open.size());
    }

    int count() {
        return count;
    }

    public Image run(Take take, Function<LensFx, Image> work) {
        Map<LensFx, LensFxException> failures = new LinkedHashMap<>();
        while (true) {
            long asked = nanoTime.getAsLong();
            LensFx fx = claim(all(), failures, take.count() - take.index());
            long got = nanoTime.getAsLong();
            try {
                take.note("device", fx.device().name());
                take.note("kernels", Text.word(fx.kernels()));
                Image result = work.apply(fx);
                measure(fx, (nanoTime.getAsLong() - got) / ((double) result.width() * result.height()));
                retire(failures, fx, take);
                return result;
            } catch (LensFxException failure) {
                failures.put(fx, failure);
                if (failure instanceof BuildFailure) {
                    findStandIn(fx);
                }
            } finally {
                giveBack(fx);
                clock.get()[0] += got - asked;
                clock.get()[1] += nanoTime.getAsLong() - got;
            }
        }
    }

    /** Only the thread that holds a device gets here, so each has one stand-in. Opening it holds up no other thread. */
    private void findStandIn(LensFx failed) {
        synchronized (this) {
            if (standIns.containsKey(failed)) {
                return;
            }
        }
        LensFx spare = spares.inPlaceOf(failed);
        if (spare != null) {
            synchronized (this) {
                standIns.put(failed, spare);
            }
        }
    }

    /** Nanoseconds that this thread has waited for a device, and used one, since it last asked. */
    long[] drainClock() {
        long[] nanos = clock.get();
        clock.remove();
        return nanos;
    }

    private List<LensFx> all() {
        try {
            return opened.get();
        } catch (RuntimeException failure) {
            throw new Unavailable(failure);
        }
    }

    /** Throws the first failure if no device is left to try. {@code left} counts this picture and those after it. */
    private synchronized LensFx claim(List<LensFx> all, Map<LensFx, LensFxException> failures, int left) {
        waiting++;
        try {
            while (true) {
                List<LensFx> usable = Stream.concat(all.stream(), standIns.values().stream())
                        .filter(fx -> !retired.contains(fx) && !failures.containsKey(fx))
                        .toList();
                if (usable.isEmpty()) {
                    throw failures.values().iterator().next();
                }
                for (LensFx fx : usable) {
                    if (!isOutrun(fx, usable, left + waiting) && busy.add(fx)) {
                        return fx;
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
    private boolean isOutrun(LensFx fx, List<LensFx> others, int pictures) {
        double own = nanosAPixel.getOrDefault(fx, 0.0);
        return others.stream()
                .anyMatch(other -> pictures * nanosAPixel.getOrDefault(other, Double.POSITIVE_INFINITY) < own);
    }

    private synchronized void measure(LensFx fx, double nanos) {
        nanosAPixel.put(fx, nanos);
    }

    /** Only another device's success shows that the fault was not the picture's. */
    private synchronized void retire(Map<LensFx, LensFxException> failures, LensFx working, Take take) {
        failures.forEach((fx, failure) -> {
            if (failure instanceof DeviceFailure && !retired.contains(working) && retired.add(fx)) {
                take.warn(
                        failure instanceof BuildFailure build
                                ? "leaving out the " + Text.word(fx.kernels()) + " kernels from here on: "
                                        + build.summary() + "; lensfx devices --check shows why"
                                : "leaving out " + fx.device().name() + " from here on: " + failure.getMessage());
            }
        });
    }

    private synchronized void giveBack(LensFx fx) {
        busy.remove(fx);
        notifyAll();
    }
}
