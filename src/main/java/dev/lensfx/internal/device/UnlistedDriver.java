package dev.lensfx.internal.device;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** NVIDIA's container toolkit may mount the OpenCL driver without the .icd file by which the loader finds it. */
public final class UnlistedDriver {

    private static final String LIBRARY = "libnvidia-opencl.so.1";

    private static final List<Path> FOLDERS = Stream.of(
                    "/usr/lib/x86_64-linux-gnu", "/usr/lib/aarch64-linux-gnu", "/usr/lib64", "/usr/local/nvidia/lib64")
            .map(Path::of)
            .toList();

    private UnlistedDriver() {}

    /** The command that lists the driver; empty unless it is there and unlisted. */
    public static Optional<String> advice(List<ComputeDevice> found) {
        return advice(FOLDERS, Path.of("/etc/OpenCL/vendors"))
                .filter(advice -> found.stream().noneMatch(ComputeDevice::isGpu));
    }

    static Optional<String> advice(List<Path> folders, Path vendors) {
        Path list = vendors.resolve("nvidia.icd");
        return Files.exists(list) || folders.stream().noneMatch(folder -> Files.exists(folder.resolve(LIBRARY)))
                ? Optional.empty()
                : Optional.of("NVIDIA's OpenCL driver is here, but not listed. To use the GPU, run as root: mkdir -p "
                        + vendors + " && echo " + LIBRARY + " > " + list);
    }
}
