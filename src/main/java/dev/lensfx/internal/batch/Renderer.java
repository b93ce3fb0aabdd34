package dev.lensfx.internal.batch;

import dev.lensfx.LensFxException;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.colour.Alpha;
import dev.lensfx.internal.formats.Format;
import dev.lensfx.internal.pairing.Pair;
import dev.lensfx.internal.text.Message;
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
public record Renderer(Work job, Devices devices, @Nullable SampleType type) {
    private static final Message SMALL_HEAP = Message.of(
            "Java's heap is too small for it; raise it with -Xmx", new Message("", "", " (LENSFX_JAVA_OPTS)"));

    public Result render(Pair pair, String output, Take take, Supplier<Take> firstTake, Consumer<Image> writer) {
        try {
            long start = System.nanoTime();
            devices.drainClock();
            Format format = Format.toWrite(Path.of(pair.output()));
            Image result = job.render(take, new Work.Means(devices, firstTake, format, type));
            if (!format.holdsAlpha() && !Alpha.isOpaque(result)) {
                take.warn(format + " has no alpha, so what is transparent turns black; use PNG or TIFF to keep it");
            }
            long rendered = System.nanoTime();
            writer.accept(result);
            long[] onDevice = devices.drainClock();
            Map<String, Double> milliseconds = new LinkedHashMap<>();
            milliseconds.put("read", (rendered - start - onDevice[0] - onDevice[1]) / 1e6);
            milliseconds.put("wait", onDevice[0] / 1e6);
            milliseconds.put("render", onDevice[1] / 1e6);
            milliseconds.put("write", (System.nanoTime() - rendered) / 1e6);
            return Result.done(pair, output, take, milliseconds);
        } catch (Devices.Unavailable noDevice) {
            throw noDevice;
        } catch (LensFxException | IllegalArgumentException failure) {
            return Result.failed(pair, output, Message.from(failure), failure);
        } catch (RuntimeException failure) {
            return Result.failed(pair, output, Message.of(failure.toString()), failure);
        } catch (OutOfMemoryError failure) {
            return Result.failed(pair, output, SMALL_HEAP, failure);
        }
    }
}
