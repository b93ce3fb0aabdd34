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

/**
 * Decides what a batch renders. Outputs of an earlier run are not taken for inputs, and no output may replace an input.
 */
public record BatchPlanner(OutputStore store, MapFinder finder) {

    static final String REPLACES_AN_INPUT = " would replace an input";

    /** The output folder, on this machine or on one of Hadoop's file systems. */
    public interface OutputStore extends MapFinder.Folders {

        /** The full location of the output that has this name. */
        String outputOf(String name);

        /** What earlier runs have recorded in the output folder. */
        BatchState state();
    }

    /**
     * Each picture with its maps and its output, sorted by name.
     *
     * @param fingerprintOf gives the batch's fingerprint. It is called only if some inputs may be earlier outputs
     */
    public List<InputSet> plan(
            List<FileEntry> inputs, List<FileEntry> maps, Function<List<InputSet>, BatchFingerprint> fingerprintOf) {
        Set<FileEntry> earlier = earlierOutputs(inputs, maps, fingerprintOf);
        return protectInputs(pair(inputs, maps, earlier));
    }

    /** The inputs that lie where another input's output goes, and that the state shows to be written by lensfx. */
    private Set<FileEntry> earlierOutputs(
            List<FileEntry> inputs, List<FileEntry> maps, Function<List<InputSet>, BatchFingerprint> fingerprintOf) {
        Set<String> outputNames = new HashSet<>();
        for (FileEntry input : inputs) {
            String output = finder.naming().nameOf(input);
            if (!output.equals(input.name())) {
                outputNames.add(output);
            }
        }
        Map<String, FileEntry> possibleOutputs = new HashMap<>();
        for (FileEntry input : inputs) {
            if (outputNames.contains(input.name())
                    && store.canonical(input.location()).equals(store.canonical(store.outputOf(input.name())))) {
                possibleOutputs.put(input.name(), input);
            }
        }
        List<InputSet> inputSets =
                possibleOutputs.isEmpty() ? List.of() : pair(inputs, maps, Set.copyOf(possibleOutputs.values()));
        Set<FileEntry> earlier = new HashSet<>();
        if (!inputSets.isEmpty()) {
            BatchState state = store.state();
            BatchFingerprint fingerprint = fingerprintOf.apply(inputSets);
            for (int index = 0; index < inputSets.size(); index++) {
                InputSet inputSet = inputSets.get(index);
                FileEntry file = possibleOutputs.get(inputSet.output());
                if (file != null
                        && (state.marksAsOutput(file)
                                || fingerprint.isFinished(state, index, inputSet, file.stamp()))) {
                    earlier.add(file);
                }
            }
        }
        return earlier;
    }

    private List<InputSet> protectInputs(List<InputSet> inputSets) {
        Set<String> inputs = new HashSet<>();
        for (InputSet inputSet : inputSets) {
            inputSet.inputs().forEach(input -> inputs.add(store.canonical(input.location())));
        }
        List<InputSet> checked = new ArrayList<>();
        for (InputSet inputSet : inputSets) {
            String output = store.outputOf(inputSet.output());
            checked.add(
                    inputs.contains(store.canonical(output))
                            ? inputSet.failing("the output ", output, REPLACES_AN_INPUT)
                            : inputSet);
        }
        return checked;
    }

    private List<InputSet> pair(List<FileEntry> inputs, List<FileEntry> maps, Set<FileEntry> excluded) {
        return finder.find(
                inputs.stream().filter(file -> !excluded.contains(file)).toList(),
                maps,
                inputSet -> Stream.of(store.outputOf(inputSet.output())));
    }
}
