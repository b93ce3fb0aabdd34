package dev.lensfx.effect;

import dev.lensfx.Fixtures;
import dev.lensfx.internal.device.ComputeDevice;
import dev.lensfx.internal.device.DeviceLimits;
import dev.lensfx.internal.device.Engine;
import java.util.List;
import java.util.Optional;

/** The runtimes and kernel sets that every effect is tested on, each held to a small GPU's limits. */
public enum TestDevice {
    POCL_VECTOR("Portable Computing Language", KernelSet.VECTOR),
    POCL_IMAGE("Portable Computing Language", KernelSet.IMAGE),
    LLVMPIPE_IMAGE("rusticl", KernelSet.IMAGE),
    LLVMPIPE_VECTOR("rusticl", KernelSet.VECTOR);

    private final String platform;
    private final KernelSet kernels;
    private LensFx shared;

    TestDevice(String platform, KernelSet kernels) {
        this.platform = platform;
        this.kernels = kernels;
    }

    /** Only the exhaustive run has llvmpipe, which takes minutes to compile the kernels. */
    static List<TestDevice> chosen() {
        return isExhaustive() ? List.of(values()) : List.of(POCL_VECTOR, POCL_IMAGE);
    }

    /** One for each kernel set, for pictures that take llvmpipe minutes. */
    public static List<TestDevice> forLargePictures() {
        return List.of(POCL_VECTOR, isExhaustive() ? LLVMPIPE_IMAGE : POCL_IMAGE);
    }

    private static boolean isExhaustive() {
        return System.getenv("LENSFX_EXHAUSTIVE") != null;
    }

    /** For tests of what an effect does, once it is known to do the same on every target. */
    public static LensFx fastest() {
        boolean hasPocl = POCL_VECTOR.find().isPresent();
        synchronized (POCL_VECTOR) {
            if (!hasPocl && POCL_VECTOR.shared == null) {
                POCL_VECTOR.shared = LensFx.open();
            }
        }
        return POCL_VECTOR.fx();
    }

    public static Engine fastestEngine() {
        return fastest().engine();
    }

    public Engine engine() {
        return fx().engine();
    }

    public synchronized LensFx fx() {
        if (shared == null) {
            shared = open(8192, 512 << 20);
        }
        return shared;
    }

    public LensFx open(int imageSide, long allocationBytes) {
        Fixtures.require(find().isPresent(), "the OpenCL runtime " + platform);
        ComputeDevice device = find().orElseThrow().computeDevice();
        DeviceLimits limits = new DeviceLimits(
                device.limits().computeUnits(), 256, 32 << 10, imageSide, allocationBytes, 4 * allocationBytes);
        return LensFx.open(new Device(device.with(device.index(), device.kind(), limits)), kernels);
    }

    /** LENSFX_TEST_DEVICE names a device that takes PoCL's place. */
    private Optional<Device> find() {
        String other = System.getenv("LENSFX_TEST_DEVICE");
        if (other != null && platform.equals(POCL_VECTOR.platform)) {
            return Optional.of(Device.find(other));
        }
        return Device.all().stream()
                .filter(device -> device.platform().equals(platform))
                .findFirst();
    }
}
