package dev.lensfx.internal.device;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.pixels.Region;
import dev.lensfx.internal.pixels.ScalarField;
import java.nio.Buffer;
import java.nio.FloatBuffer;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/** The device as an effect sees it while one picture, or one tile of it, is rendered. */
public final class Workspace {

    /** A map is enlarged in bands of this size, which Java collects while they are young. */
    private static final int BAND_PIXELS = 450_000;

    private final CommandQueue queue;
    private final Region region;
    private final PlaneLayout shape;
    private final int channels;
    private final IdentityHashMap<Image, DeviceMemory> maps = new IdentityHashMap<>();

    private final Engine engine;
    private final Region whole;
    private final IdentityHashMap<Image, DeviceMemory> samples = new IdentityHashMap<>();
    private Region wanted;
    private boolean linear;
    private @Nullable DeviceImage expendable;

    /** {@code region} is the part of {@code whole} to render. */
    public Workspace(Engine engine, Region whole, Region region, boolean alpha) {
        this.engine = engine;
        this.whole = whole;
        this.queue = engine.queue();
        this.region = region;
        this.shape = new PlaneLayout(region.width(), region.height());
        this.wanted = new Region(0, 0, region.width(), region.height());
        this.channels = alpha ? 4 : 3;
    }

    /** The part of the whole picture that the frames hold. */
    public Region region() {
        return region;
    }

    public Region whole() {
        return whole;
    }

    /** The part of its frame that the next effect has to compute, from the frame's corner. */
    public Region wanted() {
        return wanted;
    }

    /** Says that nobody reads more than this part of the whole picture after the next effect. */
    void keepOnly(Region part) {
        wanted = part.moved(-region.x(), -region.y());
    }

    /** For frames of another size on the same device. It has no pictures or maps of its own. */
    public Workspace resized(int width, int height) {
        Region all = new Region(0, 0, width, height);
        return new Workspace(engine, all, all, channels == 4);
    }

    /**
     * For a map of another size that spans the same whole picture. Its region is the part of that map under this one's.
     */
    public Workspace over(Image map) {
        double across = (double) map.width() / whole.width();
        double down = (double) map.height() / whole.height();
        // Two cells more on each side, for interpolation and rounding.
        int left = Math.max(0, (int) (region.x() * across) - 2);
        int top = Math.max(0, (int) (region.y() * down) - 2);
        int right = Math.min(map.width(), (int) ((region.x() + region.width()) * across) + 3);
        int bottom = Math.min(map.height(), (int) ((region.y() + region.height()) * down) + 3);
        return new Workspace(
                engine,
                new Region(0, 0, map.width(), map.height()),
                new Region(left, top, right - left, bottom - top),
                channels == 4);
    }

    /** Like {@link #resized}, to half of each side, rounded up. */
    public Workspace halved() {
        return resized((shape.width() + 1) / 2, (shape.height() + 1) / 2);
    }

    /** Whether the frames are in linear light at this point of the chain. */
    public boolean linear() {
        return linear;
    }

    public void linear(boolean now) {
        linear = now;
    }

    public PlaneLayout shape() {
        return shape;
    }

    /** Of a frame: 4 with alpha, else 3. */
    public int channels() {
        return channels;
    }

    public boolean usesImages() {
        return engine.usesImages();
    }

    /** How many running sums, each of all lanes, a CPU keeps in its registers beside their terms. */
    public int sumsInRegisters() {
        return engine.device().registerLanes() >= lanes() ? 8 : 4;
    }

    /** Whether work-items may run long. A GPU has a watchdog, and llvmpipe ends all loops after 65,535 turns. */
    public boolean allowsLongWork() {
        return engine.device().isNativeCpu();
    }

    /** See {@link LaunchBudget}. */
    long readsPerLaunch(long reads) {
        return engine.launchBudget().readsPerLaunch(reads, this);
    }

    /** Pixels that one work-item computes at once. */
    public int lanes() {
        return usesImages() ? 1 : 16;
    }

    public DeviceLimits limits() {
        return queue.limits();
    }

    CommandQueue queue() {
        return queue;
    }

    public DeviceImage image() {
        return new DeviceImage(usesImages() ? queue.pool().image(shape.width(), shape.height()) : planes(channels));
    }

    /** Marks a frame as unused after the next effect, so that {@link #doneWith} may free it early. */
    void expendable(DeviceImage frame) {
        expendable = frame;
    }

    /**
     * An effect calls this after the last read of its input. If no later step needs that image, its memory returns to
     * the pool for the effect's own passes.
     */
    public void doneWith(DeviceImage input) {
        if (isExpendable(input)) {
            input.close();
        }
    }

    /** Frees an input if no later step needs it, and lets {@link #doneWith} free the image that was made from it. */
    public void moveOn(DeviceImage input, DeviceImage successor) {
        if (!successor.memory().equals(input.memory())) {
            doneWith(input);
        }
        expendable = successor;
    }

    /**
     * The target of a kernel that reads only its own pixel of the input. The vector set overwrites an input that no
     * later step needs, which saves memory and its traffic; no kernel may write an image that it reads.
     */
    public DeviceImage replacing(DeviceImage input) {
        return !usesImages() && isExpendable(input) ? input : image();
    }

    private boolean isExpendable(DeviceImage image) {
        return expendable != null && expendable.memory().equals(image.memory());
    }

    public DeviceMemory planes(int count) {
        return buffer(shape.bytes(count));
    }

    public DeviceMemory buffer(long bytes) {
        return queue.pool().buffer(bytes);
    }

    public DeviceMemory upload(float[] values) {
        long bytes = (long) Float.BYTES * values.length;
        DeviceMemory memory = buffer(bytes);
        CommandQueue.RowLayout oneRow = new CommandQueue.RowLayout(0, 0, bytes);
        queue.upload(FloatBuffer.wrap(values), oneRow, memory, oneRow, bytes, 1);
        return memory;
    }

    /** Waits for the queued kernels, and fills an array of ints or floats from the start of a buffer. */
    public void download(DeviceMemory buffer, Buffer values) {
        long bytes = (long) Integer.BYTES * values.capacity();
        CommandQueue.RowLayout oneRow = new CommandQueue.RowLayout(0, 0, bytes);
        queue.download(buffer, oneRow, values, oneRow, bytes, 1);
    }

    /** A picture's stored samples, uploaded once however often the chain uses it. */
    DeviceMemory samples(Image picture) {
        return samples.computeIfAbsent(picture, new Transfer(this)::upload);
    }

    /** The signed radii as a plane, uploaded once. */
    public DeviceMemory radii(CocMap blur) {
        ScalarField field = blur.field();
        if (!field.isEnlarged()) {
            return plane(field.cells());
        }
        return maps.computeIfAbsent(field.cells(), cells -> {
            DeviceMemory plane = planes(1);
            int most = Math.max(1, BAND_PIXELS / region.width());
            for (int top = 0; top < region.height(); top += most) {
                Region band = new Region(0, 0, region.width(), Math.min(most, region.height() - top));
                fill(plane, top, field.crop(band.moved(region.x(), region.y() + top)), band);
            }
            return plane;
        });
    }

    /** A grey float picture as a plane, uploaded once. */
    public DeviceMemory plane(Image values) {
        return maps.computeIfAbsent(values, map -> fill(planes(1), 0, map, region));
    }

    /** Uploads a part of a map into a plane, from the row {@code top} on. */
    private DeviceMemory fill(DeviceMemory plane, int top, Image map, Region part) {
        long size = Float.BYTES;
        queue.upload(
                map.samples(),
                new CommandQueue.RowLayout(size * part.x(), part.y(), size * map.width()),
                plane,
                new CommandQueue.RowLayout(size * PlaneLayout.MARGIN, top, size * shape.stride()),
                size * part.width(),
                part.height());
        return plane;
    }

    /** A file of kernels/ for this set and these channels, with further macros as {@code NAME=value}. */
    public KernelLauncher program(String file, String... macros) {
        return new KernelLauncher(this, source(file, "", channels, macros), 1);
    }

    /**
     * Like {@link #program}, for kernels that treat all channels alike. In the vector set, a work-item then has one
     * plane only: more rows fit its registers, and what it reads stays in the first-level cache.
     */
    public KernelLauncher programPerPlane(String file, String... macros) {
        return usesImages() ? program(file, macros) : new KernelLauncher(this, source(file, "", 1, macros), channels);
    }

    private ProgramSource source(String file, String appendix, int channelsAtOnce, String... macros) {
        StringBuilder options = new StringBuilder();
        options.append("-D LANES=").append(lanes());
        options.append(" -D MARGIN=").append(PlaneLayout.MARGIN);
        options.append(" -D CHANNELS=").append(channelsAtOnce);
        options.append(" -D NATIVE_CPU=").append(allowsLongWork() ? 1 : 0);
        for (String macro : macros) {
            options.append(" -D ").append(macro);
        }
        return new ProgramSource(usesImages() ? "image" : "vector", file, appendix, options.toString());
    }

    /** A file of kernels/ followed by more source. */
    public KernelLauncher programWith(String file, String appendix) {
        return new KernelLauncher(this, source(file, appendix, channels), 1);
    }
}
