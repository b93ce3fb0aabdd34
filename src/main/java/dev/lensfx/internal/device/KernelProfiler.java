package dev.lensfx.internal.device;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jocl.CL;
import org.jocl.cl_event;

/** The time that commands took on the device, from OpenCL's events, added up by name. */
public final class KernelProfiler {
    /** All runs of one kernel or one kind of transfer. */
    public record Timing(String name, int launches, long nanos) {}

    private record Pending(String name, cl_event event) {}

    private final List<Pending> pending = new ArrayList<>();
    private final Map<String, Timing> entries = new LinkedHashMap<>();

    void add(String name, cl_event event) {
        pending.add(new Pending(name, event));
    }

    /** Reads and releases the events; the queue must have finished. */
    void collect() {
        for (Pending command : pending) {
            long nanos = time(command, CL.CL_PROFILING_COMMAND_END) - time(command, CL.CL_PROFILING_COMMAND_START);
            ClErrors.release(() -> CL.clReleaseEvent(command.event()));
            entries.merge(
                    command.name(),
                    new Timing(command.name(), 1, nanos),
                    (a, b) -> new Timing(a.name(), a.launches() + b.launches(), a.nanos() + b.nanos()));
        }
        pending.clear();
    }

    /** Forgets the commands of a queue that has failed. */
    void discardPending() {
        pending.forEach(command -> ClErrors.release(() -> CL.clReleaseEvent(command.event())));
        pending.clear();
    }

    /** What has run since the last call, in order of first use. */
    public List<Timing> drain() {
        List<Timing> all = List.copyOf(entries.values());
        entries.clear();
        return all;
    }

    private static long time(Pending command, int moment) {
        return ClErrors.number(
                "clGetEventProfilingInfo",
                (size, value, sizeOut) -> CL.clGetEventProfilingInfo(command.event(), moment, size, value, sizeOut));
    }
}
