package dev.lensfx.batch;

import dev.lensfx.LensFxException;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.Internal;
import dev.lensfx.io.Format;
import dev.lensfx.io.Images;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Takes one picture from its files to its output, and turns a failure into its outcome.
 *
 * @param type of the outputs; null for each input's own, as far as the format holds it
 */
@Internal
public record Renderer(Job job, Devices devices, @Nullable SampleType type) {
    public Outcome render(Pair pair, String output, Shot shot, Supplier<Shot> firstShot, Consumer<Image> writer) {
        try {
            long start = System.nanoTime();
            devices.drainClock();
            Format format = Format.toWrite(Path.of(pair.output()));
            Image result = job.render(shot, new Job.Means(devices, firstShot, format, type));
            if (!format.holdsAlpha() && !Images.isOpaque(result)) {
                shot.warn(format + " has no alpha, so what is transparent turns black; use PNG or TIFF to keep it");
            }
            long rendered = System.nanoTime();
            writer.accept(result);
            long[] onDevice = devices.drainClock();
            Map<String, Double> milliseconds = new LinkedHashMap<>();
            milliseconds.put("read", (rendered - start - onDevice[0] - onDevice[1]) / 1e6);
            milliseconds.put("wait", onDevice[0] / 1e6);
            milliseconds.put("render", onDevice[1] / 1e6);
            milliseconds.put("write", (System.nanoTime() - rendered) / 1e6);
            return Outcome.done(pair, output, shot, milliseconds);
        } catch (Devices.Unavailable noDevice) {
            throw noDevice;
        } catch (LensFxException | IllegalArgumentException failure) {
            return Outcome.failed(pair, output, String.valueOf(failure.getMessage()), failure);
        } catch (RuntimeException failure) {
            return Outcome.failed(pair, output, failure.toString(), failure);
        } catch (OutOfMemoryError failure) {
            return Outcome.failed(
                    pair, output, "Java's heap is too small for it; raise it with -Xmx (LENSFX_JAVA_OPTS)", failure);
        }
    }
}
