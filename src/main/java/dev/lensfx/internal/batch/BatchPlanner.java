package dev.lensfx.internal.batch;

import dev.lensfx.internal.pairing.FileEntry;
import dev.lensfx.internal.pairing.InputSet;
import dev.lensfx.internal.pairing.MapFinder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Decides what a batch renders: outputs of an earlier run are not inputs, and no output may replace an input. */
public record BatchPlanner(OutputStore store, MapFinder finder) {

    static final String REPLACES_AN_INPUT = " would replace an input";

    /** What a plan needs to know of the files. */
    public interface OutputStore extends MapFinder.Folders {

        /** The location of an output. */
        String outputOf(String name);

        /** Of the output folder. */
        BatchState state();
    }

    /** In the order of their names. {@code frames} is asked only if outputs of an earlier run lie among the inputs. */
    public List<InputSet> pairs(
            List<FileEntry> inputs, List<FileEntry> maps, Function<List<InputSet>, BatchFingerprint> frames) {
        Set<FileEntry> earlier = earlierOutputs(inputs, maps, frames);
        return sparingInputs(pair(inputs, maps, earlier));
    }

    /** The inputs that another input would write, and that the state shows to be lensfx's own work. */
    private Set<FileEntry> earlierOutputs(
            List<FileEntry> inputs, List<FileEntry> maps, Function<List<InputSet>, BatchFingerprint> framesOf) {
        Set<String> renamed = new HashSet<>();
        for (FileEntry input : inputs) {
            String output = finder.naming().nameOf(input);
            if (!output.equals(input.name())) {
                renamed.add(output);
            }
        }
        Map<String, FileEntry> suspects = new HashMap<>();
        for (FileEntry input : inputs) {
            if (renamed.contains(input.name())
                    && store.place(input.location()).equals(store.place(store.outputOf(input.name())))) {
                suspects.put(input.name(), input);
            }
        }
        List<InputSet> pairs = suspects.isEmpty() ? List.of() : pair(inputs, maps, Set.copyOf(suspects.values()));
        Set<FileEntry> earlier = new HashSet<>();
        if (!pairs.isEmpty()) {
            BatchState state = store.state();
            BatchFingerprint fingerprint = framesOf.apply(pairs);
            for (int index = 0; index < pairs.size(); index++) {
                InputSet inputSet = pairs.get(index);
                FileEntry file = suspects.get(inputSet.output());
                if (file != null
                        && (state.marksAsOutput(file)
                                || fingerprint.isFinished(state, index, inputSet, file.stamp()))) {
                    earlier.add(file);
                }
            }
        }
        return earlier;
    }

    private List<InputSet> sparingInputs(List<InputSet> pairs) {
        Set<String> inputs = new HashSet<>();
        for (InputSet inputSet : pairs) {
            inputSet.inputs().forEach(input -> inputs.add(store.place(input.location())));
        }
        List<InputSet> checked = new ArrayList<>();
        for (InputSet inputSet : pairs) {
            String output = store.outputOf(inputSet.output());
            checked.add(
                    inputs.contains(store.place(output))
                            ? inputSet.failing("the output ", output, REPLACES_AN_INPUT)
                            : inputSet);
        }
        return checked;
    }

    private List<InputSet> pair(List<FileEntry> inputs, List<FileEntry> maps, Set<FileEntry> leftOut) {
        return finder.find(
                inputs.stream().filter(file -> !leftOut.contains(file)).toList(),
                maps,
                inputSet -> Stream.of(store.outputOf(inputSet.output())));
    }
}
