package dev.lensfx.internal.batch;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Decides what a batch renders. Outputs of an earlier run are not taken for inputs, and no output may replace an input.
 */
public record BatchPlanner(BatchStore store, MapFinder finder) {

    /**
     * Each picture with its maps and its output, sorted by name.
     *
     * @param fingerprintOf gives the batch's fingerprint. It is called only if some inputs may be earlier outputs
     * @param leftOut gets the inputs that are neither pictures nor any picture's map
     */
    public List<InputSet> plan(
            List<FileEntry> inputs, Function<List<InputSet>, BatchFingerprint> fingerprintOf, LeftOutFiles leftOut) {
        Set<FileEntry> earlier = earlierOutputs(inputs, fingerprintOf);
        List<InputSet> inputSets = pair(inputs, earlier);
        Set<String> used = inputSets.stream()
                .flatMap(InputSet::locations)
                .map(store::canonical)
                .collect(Collectors.toSet());
        inputs.stream()
                .filter(input -> !earlier.contains(input) && !used.contains(store.canonical(input.location())))
                .forEach(input -> leftOut.addUnusedMap(input.location()));
        return inputSets.stream().map(inputSet -> checked(inputSet, used)).toList();
    }

    /** The inputs that lie where another input's output goes, and that the state shows to be written by lensfx. */
    private Set<FileEntry> earlierOutputs(
            List<FileEntry> inputs, Function<List<InputSet>, BatchFingerprint> fingerprintOf) {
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
                possibleOutputs.isEmpty() ? List.of() : pair(inputs, Set.copyOf(possibleOutputs.values()));
        Set<FileEntry> earlier = new HashSet<>();
        if (!inputSets.isEmpty()) {
            BatchState state = store.state();
            BatchFingerprint fingerprint = fingerprintOf.apply(inputSets);
            for (int index = 0; index < inputSets.size(); index++) {
                InputSet inputSet = inputSets.get(index);
                FileEntry file = possibleOutputs.get(inputSet.output());
                if (file != null
                        && (state.has(BatchState.besideLine(file.name()))
                                || OldStates.marksAsOutput(state, file.name(), file.stamp())
                                || OutputHistory.of(state, fingerprint, index, inputSet, file.stamp())
                                        .finished())) {
                    earlier.add(file);
                }
            }
        }
        return earlier;
    }

    private InputSet checked(InputSet inputSet, Set<String> inputs) {
        for (FileEntry file : inputSet.inputs()) {
            if (file.stamp().equals(LocalFiles.UNDECODABLE_NAME)) {
                return inputSet.failing(
                        "the name ",
                        file.location(),
                        " is not in this locale's encoding; set LC_ALL=C.UTF-8, and rename the file if "
                                + "it is not in UTF-8 either");
            }
        }
        String output = store.outputOf(inputSet.output());
        return inputs.contains(store.canonical(output))
                ? inputSet.failing("the output ", output, BatchResult.REPLACES_AN_INPUT)
                : inputSet;
    }

    private List<InputSet> pair(List<FileEntry> inputs, Set<FileEntry> excluded) {
        return finder.find(
                inputs.stream().filter(file -> !excluded.contains(file)).toList());
    }
}
