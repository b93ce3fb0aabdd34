package dev.lensfx.batch;

import dev.lensfx.LensFxException;
import dev.lensfx.effect.LensFx;
import dev.lensfx.image.Image;
import dev.lensfx.internal.Internal;
import dev.lensfx.internal.Text;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;

/** Hands each picture to the first device that is free, so that a faster device gets more of them. */
@Internal
public final class Devices {
    /** No device could be opened, which ends a batch and is no fault of a picture. */
    static final class Unavailable extends LensFxException {
        private static final long serialVersionUID = 1L;

        Unavailable(RuntimeException cause) {
            super(String.valueOf(cause.getMessage()), cause);
        }
    }

    private final Supplier<List<LensFx>> opened;
    private final int count;
    private final Set<LensFx> busy = new HashSet<>();
    private final ThreadLocal<long[]> clock = ThreadLocal.withInitial(() -> new long[2]);

    /** {@code opened} may block while about {@code count} devices open, the best first. */
    public Devices(Supplier<List<LensFx>> opened, int count) {
        this.opened = opened;
        this.count = count;
    }

    int count() {
        return count;
    }

    public Image run(Shot shot, Function<LensFx, Image> work) {
        long asked = System.nanoTime();
        LensFx fx = take();
        long got = System.nanoTime();
        try {
            shot.note("device", fx.device().name());
            shot.note("kernels", Text.word(fx.kernels()));
            return work.apply(fx);
        } finally {
            giveBack(fx);
            clock.get()[0] += got - asked;
            clock.get()[1] += System.nanoTime() - got;
        }
    }

    /** Nanoseconds that this thread has waited for a device, and used one, since it last asked. */
    long[] drainClock() {
        long[] nanos = clock.get();
        clock.remove();
        return nanos;
    }

    private LensFx take() {
        List<LensFx> all;
        try {
            all = opened.get();
        } catch (RuntimeException failure) {
            throw new Unavailable(failure);
        }
        synchronized (this) {
            while (true) {
                for (LensFx fx : all) {
                    if (busy.add(fx)) {
                        return fx;
                    }
                }
                try {
                    wait();
                } catch (InterruptedException interrupted) {
                    Thread.currentThread().interrupt();
                    throw new LensFxException("interrupted while waiting for a device", interrupted);
                }
            }
        }
    }

    private synchronized void giveBack(LensFx fx) {
        busy.remove(fx);
        notifyAll();
    }
}
