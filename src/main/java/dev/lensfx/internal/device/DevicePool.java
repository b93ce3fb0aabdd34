package dev.lensfx.internal.device;

import dev.lensfx.LensFxException;
import dev.lensfx.image.Image;
import dev.lensfx.internal.system.Remarks;
import dev.lensfx.internal.system.Text;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gives each picture to the first device that is free, so that a faster device gets more of them.
 *
 * <p>This is the one place that decides what follows a device's failure:
 *
 * <ol>
 *   <li>If its context may be lost, as after a suspend, the device is opened again.
 *   <li>While it is short of memory, the tiles are halved.
 *   <li>If that does not help, or the kernels do not build, the next device or kernel set gets the picture.
 * </ol>
 */
public final class DevicePool {

    private static final int MOST_HALVINGS = 5;

    /** How long a failed device is left out. Another program may give its memory back, and a reset ends. */
    private static final long PAUSE_NANOS = TimeUnit.MINUTES.toNanos(1);

    /** No device could be opened. That is no picture's fault, so it ends a batch. */
    public static final class NoDeviceException extends LensFxException {
        private static final long serialVersionUID = 1L;

        NoDeviceException(RuntimeException cause) {
            super(String.valueOf(cause.getMessage()), cause);
        }
    }

    /** Renders a picture. It is called again after a failure. */
    public interface DeviceWork {
        /** Each of the {@code halvings} halves the tiles' area. */
        Image run(Engine engine, int halvings);
    }

    /** Opens what takes over from an engine that has failed; null if nothing is left. */
    public interface Fallback {
        @Nullable
        Engine inPlaceOf(Engine failed, DeviceException failure);
    }

    private final Supplier<List<Engine>> engines;
    private final int count;
    private final Fallback fallback;
    private final LongSupplier nanoTime;

    /** From each failed engine to its replacement. */
    private final Map<Engine, Engine> replacements = new LinkedHashMap<>();

    private final Set<Engine> busy = new HashSet<>();
    private final Map<Engine, Long> leftOutUntil = new HashMap<>();
    private final Map<Engine, Double> nanosPerPixel = new HashMap<>();
    private int waiting;

    /**
     * For devices that are still being opened.
     *
     * @param engines gives the devices, the best first. It may block until they are open
     * @param count how many devices are expected, which sets the number of threads of a batch
     */
    public DevicePool(Supplier<List<Engine>> engines, int count, Fallback fallback, LongSupplier nanoTime) {
        this.engines = engines;
        this.count = count;
        this.fallback = fallback;
        this.nanoTime = nanoTime;
    }

    /** Devices that are open already, and that nothing replaces. */
    public static DevicePool of(List<Engine> open) {
        return new DevicePool(() -> open, open.size(), (failed, failure) -> null, System::nanoTime);
    }

    public int count() {
        return count;
    }

    /** Renders a whole picture on its own. */
    public Image run(TiledRenderer renderer) {
        return run(
                new Remarks(), 1, (engine, halvings) -> renderer.run(engine, renderer.whole(), halvings, share -> {}));
    }

    /** {@code remaining} counts this picture and those after it in the batch. */
    public Image run(Remarks remarks, int remaining, DeviceWork work) {
        Map<Engine, LensFxException> failures = new LinkedHashMap<>();
        while (true) {
            long waitStart = nanoTime.getAsLong();
            Engine engine = acquire(openEngines(), failures, remaining);
            long runStart = nanoTime.getAsLong();
            try {
                remarks.note("device", engine.device().name());
                remarks.note("kernels", Text.word(engine.kernels()));
                Image result = runWithRecovery(engine, work);
                measure(engine, (nanoTime.getAsLong() - runStart) / ((double) result.width() * result.height()));
                leaveOut(failures, engine, remarks);
                return result;
            } catch (LensFxException failure) {
                failures.put(engine, failure);
                if (failure instanceof DeviceException ofDevice) {
                    findReplacement(engine, ofDevice);
                }
            } finally {
                release(engine);
                remarks.addTime(Remarks.Phase.WAIT, runStart - waitStart);
                remarks.addTime(Remarks.Phase.RENDER, nanoTime.getAsLong() - runStart);
            }
        }
    }

    /** If nothing helps, it throws the driver's first error: the later ones only follow from it. */
    private static Image runWithRecovery(Engine engine, DeviceWork work) {
        DeviceException first = null;
        boolean reopened = false;
        int halvings = 0;
        while (true) {
            try {
                return work.run(engine, halvings);
            } catch (DeviceException failure) {
                first = first == null ? failure : first;
                if (failure.mayBeLost() && !reopened) {
                    reopened = true;
                    engine.reopen();
                } else if (failure.mayBeShortOfMemory() && halvings < MOST_HALVINGS) {
                    halvings++;
                } else {
                    throw failure instanceof KernelBuildException ? failure : first;
                }
            } catch (LensFxException tooWideForTiles) {
                throw first == null ? tooWideForTiles : first;
            }
        }
    }

    /**
     * Opens at most one replacement for an engine: only the thread that holds it gets here. Opening is slow, so it
     * happens outside the lock.
     */
    private void findReplacement(Engine failed, DeviceException failure) {
        synchronized (this) {
            if (replacements.containsKey(failed)) {
                return;
            }
        }
        Engine replacement = fallback.inPlaceOf(failed, failure);
        if (replacement != null) {
            synchronized (this) {
                replacements.put(failed, replacement);
            }
        }
    }

    private List<Engine> openEngines() {
        try {
            return engines.get();
        } catch (RuntimeException failure) {
            throw new NoDeviceException(failure);
        }
    }

    /** Waits for a free device on which this picture has not failed. If none is left, it throws the first failure. */
    private synchronized Engine acquire(
            List<Engine> openEngines, Map<Engine, LensFxException> failures, int remaining) {
        waiting++;
        try {
            while (true) {
                leftOutUntil.values().removeIf(until -> until <= nanoTime.getAsLong());
                List<Engine> usable = Stream.concat(openEngines.stream(), replacements.values().stream())
                        .filter(engine -> !leftOutUntil.containsKey(engine) && !failures.containsKey(engine))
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

    /** Leaves out the devices that failed on a picture, now that another's success clears the picture of blame. */
    private synchronized void leaveOut(Map<Engine, LensFxException> failures, Engine working, Remarks remarks) {
        failures.forEach((engine, failure) -> {
            if (leftOutUntil.containsKey(working) || leftOutUntil.containsKey(engine)) {
                return;
            }
            if (failure instanceof KernelBuildException build) {
                leftOutUntil.put(engine, Long.MAX_VALUE);
                remarks.warn("leaving out the " + Text.word(engine.kernels()) + " kernels from here on: "
                        + build.summary() + "; lensfx devices --check shows why");
            } else if (failure instanceof DeviceException) {
                leftOutUntil.put(engine, nanoTime.getAsLong() + PAUSE_NANOS);
                remarks.warn("leaving out " + engine.device().name() + " for a minute: " + failure.getMessage());
            }
        });
    }

    private synchronized void release(Engine engine) {
        busy.remove(engine);
        notifyAll();
    }
}
