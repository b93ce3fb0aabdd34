package dev.lensfx.internal.batch;

import dev.lensfx.LensFxException;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.device.DevicePool;
import dev.lensfx.internal.formats.ImageFormat;
import dev.lensfx.internal.formats.ReadSettings;
import dev.lensfx.internal.render.Frame;
import dev.lensfx.internal.render.RenderTarget;
import dev.lensfx.internal.render.Result;
import dev.lensfx.internal.system.Message;
import dev.lensfx.internal.system.Remarks;
import dev.lensfx.io.WriteOptions;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Renders and writes one picture of a batch, and turns a failure into its result.
 *
 * @param type the sample type of the outputs; null for each input's own, as far as the format holds it
 */
public record BatchItemProcessor(
        PictureTask task, DevicePool devices, @Nullable SampleType type, ReadSettings reading, WriteOptions writing) {
    /** What a batch does to each picture before it is saved. Several threads call it at once. */
    public interface PictureTask {
        Result loadAndRender(Sources sources, Frame frame, RenderTarget target);
    }

    private static final Message SMALL_HEAP = Message.of(
            "Java's heap is too small for it; raise it with -Xmx", new Message("", "", " (LENSFX_JAVA_OPTS)"));

    public BatchResult render(InputSet inputSet, String output, Sources sources, Frame frame, Consumer<byte[]> writer) {
        try {
            long start = System.nanoTime();
            ImageFormat format = ImageFormat.toWrite(Path.of(inputSet.output()));
            Result result = task.loadAndRender(sources, frame, new RenderTarget(devices, format, type, null, true));
            long rendered = System.nanoTime();
            writer.accept(result.save(inputSet.output(), writing));
            result.remarks().addRest(Remarks.Phase.READ, rendered - start);
            result.remarks().addTime(Remarks.Phase.WRITE, System.nanoTime() - rendered);
            return BatchResult.done(inputSet, output, result.remarks());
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
