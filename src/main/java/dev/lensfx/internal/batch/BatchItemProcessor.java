package dev.lensfx.internal.batch;

import dev.lensfx.LensFxException;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.formats.ImageFormat;
import dev.lensfx.internal.pairing.InputSet;
import dev.lensfx.internal.render.DevicePool;
import dev.lensfx.internal.render.ImageOperation;
import dev.lensfx.internal.render.RenderContext;
import dev.lensfx.internal.render.RenderTarget;
import dev.lensfx.internal.text.Message;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Renders and writes one picture of a batch, and turns a failure into its result.
 *
 * @param type the sample type of the outputs; null for each input's own, as far as the format holds it
 */
public record BatchItemProcessor(
        ImageOperation operation,
        DevicePool devices,
        @Nullable SampleType type) {
    private static final Message SMALL_HEAP = Message.of(
            "Java's heap is too small for it; raise it with -Xmx", new Message("", "", " (LENSFX_JAVA_OPTS)"));

    public BatchResult render(InputSet inputSet, String output, RenderContext context, Consumer<Image> writer) {
        try {
            long start = System.nanoTime();
            devices.drainClock();
            ImageFormat format = ImageFormat.toWrite(Path.of(inputSet.output()));
            Image result = operation.renderForFile(context, new RenderTarget(devices, format, type));
            long rendered = System.nanoTime();
            writer.accept(result);
            long[] onDevice = devices.drainClock();
            Map<String, Double> milliseconds = new LinkedHashMap<>();
            milliseconds.put("read", (rendered - start - onDevice[0] - onDevice[1]) / 1e6);
            milliseconds.put("wait", onDevice[0] / 1e6);
            milliseconds.put("render", onDevice[1] / 1e6);
            milliseconds.put("write", (System.nanoTime() - rendered) / 1e6);
            return BatchResult.done(inputSet, output, context, milliseconds);
        } catch (DevicePool.NoDeviceException noDevice) {
            throw noDevice;
        } catch (LensFxException | IllegalArgumentException failure) {
            return BatchResult.failed(inputSet, output, Message.from(failure), failure);
        } catch (RuntimeException failure) {
            return BatchResult.failed(inputSet, output, Message.of(failure.toString()), failure);
        } catch (OutOfMemoryError failure) {
            return BatchResult.failed(inputSet, output, SMALL_HEAP, failure);
        }
    }
}
