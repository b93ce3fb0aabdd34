package dev.lensfx.internal.device;

import dev.lensfx.LensFxException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The usable OpenCL devices of this machine, ranked. */
public final class Devices {

    private static @Nullable List<ComputeDevice> found;

    private Devices() {}

    /** The best first; empty if there is no runtime. */
    public static synchronized List<ComputeDevice> all() {
        if (found == null) {
            found = ranked(SignalGuard.around(DeviceQuery::discover));
        }
        return found;
    }

    /** Loads JNA and JOCL, which {@link #all} would do too, but no driver. */
    public static void loadBindings() {
        SignalGuard.around(JoclLoader::load);
    }

    /** By their kind, and within a kind by their compute units. */
    static List<ComputeDevice> ranked(List<ComputeDevice> devices) {
        List<ComputeDevice> sorted = new ArrayList<>(devices);
        sorted.sort(Comparator.comparing(ComputeDevice::kind)
                .thenComparing(device -> -device.limits().computeUnits()));
        return IntStream.range(0, sorted.size())
                .mapToObj(index -> sorted.get(index)
                        .with(index, sorted.get(index).kind(), sorted.get(index).limits()))
                .toList();
    }

    /** Like {@link #all}, but without a device it throws, and says what to install. */
    public static List<ComputeDevice> atLeastOne() {
        if (all().isEmpty()) {
            throw new LensFxException("no OpenCL device found. "
                    + UnlistedDriver.advice(List.of())
                            .orElse("Install your GPU's OpenCL driver, or PoCL to run on"
                                    + " the CPU (Debian and Ubuntu: apt-get install pocl-opencl-icd)."));
        }
        return all();
    }

    public static ComputeDevice best() {
        return atLeastOne().get(0);
    }

    /** By its index, or by a part of its name or its platform's. */
    public static ComputeDevice find(String indexOrName) {
        String wanted = indexOrName.strip().toLowerCase(Locale.ROOT);
        List<String> known = new ArrayList<>();
        // One or two digits are an index; more are a model, such as 4090.
        boolean isIndex = wanted.matches("\\d{1,2}");
        for (ComputeDevice device : atLeastOne()) {
            String names = (device.name() + "\n" + device.platform())
                    .toLowerCase(Locale.ROOT)
                    .replace("portable computing language", "portable computing language pocl");
            if (isIndex ? Integer.parseInt(wanted) == device.index() : names.contains(wanted)) {
                return device;
            }
            known.add(device.index() + " (" + device.name() + ")");
        }
        throw new LensFxException(
                "no OpenCL device matches '" + indexOrName + "'. There are: " + String.join(", ", known));
    }
}
