package dev.lensfx.internal.estimate;

import ai.onnxruntime.NodeInfo;
import ai.onnxruntime.OnnxJavaType;
import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtLoggingLevel;
import ai.onnxruntime.OrtSession;
import ai.onnxruntime.TensorInfo;
import ai.onnxruntime.platform.Fp16Conversions;
import dev.lensfx.LensFxException;
import dev.lensfx.depth.DepthKind;
import dev.lensfx.depth.Holes;
import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.StoredDepth;
import dev.lensfx.internal.metadata.DepthMetadata;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.MinMax;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.internal.system.Libc;
import dev.lensfx.internal.system.Log;
import dev.lensfx.internal.system.NativeCleaner;
import dev.lensfx.internal.system.Text;
import java.lang.ref.Cleaner;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * A network from a photo to its relative inverse depth. Threads may share one. It is closed at the latest when nobody
 * can reach it. This class needs ONNX Runtime, so {@link NetworkLoader} checks for that first.
 */
public final class DepthNetwork implements AutoCloseable {
    private static final String EXPECTED =
            "expected one input of floats [1, 3, height, width], and an output of floats [1, height, width]";
    private static final int LONGEST_SIDE = 8192;

    private final OrtEnvironment runtime;
    private final Path file;
    private final OrtSession session;
    private final String inputName;
    private final TensorInfo input;
    private final String outputName;
    private final Cleaner.Cleanable release;
    private boolean closed;

    private DepthNetwork(OrtEnvironment runtime, Path file, OrtSession session) throws OrtException {
        this.runtime = runtime;
        this.file = file;
        this.session = session;
        List<NodeInfo> inputs = List.copyOf(session.getInputInfo().values());
        if (inputs.size() != 1 || !(inputs.get(0).getInfo() instanceof TensorInfo tensor) || !isPicture(tensor)) {
            throw misfit(
                    "it takes " + inputs.stream().map(DepthNetwork::describe).collect(Collectors.joining(" and ")));
        }
        this.inputName = inputs.get(0).getName();
        this.input = tensor;
        Set<String> outputs = session.getOutputNames();
        this.outputName = outputs.stream()
                .filter(name -> name.toLowerCase(Locale.ROOT).contains("depth"))
                .findFirst()
                .orElse(outputs.iterator().next());
        this.release = NativeCleaner.CLEANER.register(this, () -> free(session));
    }

    static OrtEnvironment startRuntime() {
        return OrtEnvironment.getEnvironment(OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL, "lensfx");
    }

    static DepthNetwork open(Path file) {
        OrtEnvironment runtime = startRuntime();
        try (OrtSession.SessionOptions options = new OrtSession.SessionOptions()) {
            runtime.setTelemetry(false);
            options.setSessionLogLevel(OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL);
            // Its threads would otherwise keep the cores busy after an estimate, while the kernels need them.
            options.addConfigEntry("session.force_spinning_stop", "1");
            options.setIntraOpNumThreads(Runtime.getRuntime().availableProcessors());
            // An arena would keep an estimate's half gigabyte through the rendering that follows.
            options.setCPUArenaAllocator(false);
            options.setMemoryPatternOptimization(false);
            OrtSession session = runtime.createSession(file.toString(), options);
            try {
                return new DepthNetwork(runtime, file, session);
            } catch (LensFxException | OrtException misfit) {
                session.close();
                throw misfit;
            }
        } catch (OrtException failure) {
            throw new LensFxException(
                    "cannot read " + file + ": it is no ONNX model, or a damaged one (" + firstLine(failure) + ")",
                    failure);
        }
    }

    private static boolean isPicture(TensorInfo tensor) {
        long[] shape = tensor.getShape();
        return isFloat(tensor)
                && shape.length == 4
                && shape[0] <= 1
                && (shape[1] == 3 || shape[1] < 0)
                && Math.max(shape[2], shape[3]) <= LONGEST_SIDE;
    }

    private static boolean isFloat(TensorInfo tensor) {
        return tensor.type == OnnxJavaType.FLOAT || tensor.type == OnnxJavaType.FLOAT16;
    }

    private static String describe(NodeInfo node) {
        return node.getName()
                + (node.getInfo() instanceof TensorInfo tensor ? " of " + describe(tensor) : ", which is no tensor");
    }

    private static String describe(TensorInfo tensor) {
        return Text.word(tensor.type) + " " + Arrays.toString(tensor.getShape()).replace("-1", "any");
    }

    private LensFxException misfit(String found) {
        return new LensFxException(file + " is no depth model: " + found + "; " + EXPECTED);
    }

    private static String firstLine(OrtException failure) {
        return String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
    }

    /**
     * The output scaled from 0 for the farthest to 1 for the nearest, since a network's own scale and offset mean
     * nothing.
     */
    public StoredDepth estimate(Image photo) {
        try (MatScope mats = new MatScope()) {
            Mat values = mats.of(run(photo));
            MinMax ends = MinMax.of(values, mats.within(values, -Float.MAX_VALUE, Float.MAX_VALUE))
                    .orZero();
            Mat unit =
                    mats.floats(mats.floats(values, 1, -ends.min()), 1 / Math.max(ends.max() - ends.min(), 1e-20), 0);
            // A model with a fixed size has stretched the photo, and this undoes that.
            double stretch = Math.sqrt((double) photo.width() * unit.rows() / ((double) photo.height() * unit.cols()));
            if (Math.abs(stretch - 1) > 0.03) {
                unit = mats.resize(
                        unit,
                        new Size(Math.ceil(unit.cols() * stretch), Math.ceil(unit.rows() / stretch)),
                        Imgproc.INTER_LINEAR);
            }
            return new StoredDepth(
                    MatScope.toImage(unit),
                    DepthMetadata.named("the estimated depth").stating(DepthKind.NEAR_WHITE, 0, Holes.NONE));
        }
    }

    /** The network's raw output, in its own size. One estimate uses every core, so they take turns. */
    Image run(Image photo) {
        NetworkInput pixels = NetworkInput.of(photo, input.getShape()[3], input.getShape()[2]);
        synchronized (this) {
            if (closed) {
                throw new IllegalStateException("this depth model has been closed");
            }
            try (OnnxTensor tensor = tensorOf(pixels);
                    OrtSession.Result result = session.run(Map.of(inputName, tensor), Set.of(outputName))) {
                if (!(result.get(0) instanceof OnnxTensor output)) {
                    throw misfit("its output is no tensor");
                }
                Image map = mapOf(output);
                Libc.trimHeap();
                return map;
            } catch (OrtException failure) {
                throw new LensFxException(
                        file + " fails on a picture of " + Text.size(pixels.width(), pixels.height()) + " ("
                                + firstLine(failure) + "); " + EXPECTED,
                        failure);
            }
        }
    }

    private OnnxTensor tensorOf(NetworkInput pixels) throws OrtException {
        long[] shape = {1, 3, pixels.height(), pixels.width()};
        return input.type == OnnxJavaType.FLOAT
                ? OnnxTensor.createTensor(runtime, pixels.planes(), shape)
                : OnnxTensor.createTensor(
                        runtime,
                        Fp16Conversions.convertFloatBufferToFp16Buffer(pixels.planes()),
                        shape,
                        OnnxJavaType.FLOAT16);
    }

    private Image mapOf(OnnxTensor output) {
        long[] sides = Arrays.stream(output.getInfo().getShape())
                .filter(side -> side != 1)
                .toArray();
        if (!isFloat(output.getInfo()) || sides.length != 2 || Math.min(sides[0], sides[1]) < 4) {
            throw misfit("it gives " + outputName + " of " + describe(output.getInfo()));
        }
        float[] values = new float[Math.toIntExact(sides[0] * sides[1])];
        output.getFloatBuffer().get(values);
        return Pixels.adopt((int) sides[1], (int) sides[0], 1, FloatBuffer.wrap(values));
    }

    @Override
    public synchronized void close() {
        closed = true;
        release.clean();
    }

    private static void free(OrtSession session) {
        try {
            session.close();
        } catch (OrtException failure) {
            Log.debug(DepthNetwork.class, "Cannot close the session", failure);
        }
    }
}
