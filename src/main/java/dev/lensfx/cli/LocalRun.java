package dev.lensfx.cli;

import dev.lensfx.LensFxException;
import dev.lensfx.batch.Batch;
import dev.lensfx.batch.Frames;
import dev.lensfx.batch.Job;
import dev.lensfx.batch.LocalFiles;
import dev.lensfx.batch.Outcome;
import dev.lensfx.batch.Pair;
import dev.lensfx.batch.Renderer;
import dev.lensfx.internal.AtomicFile;
import dev.lensfx.io.Format;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Carries out a {@link Request} on this machine. */
final class LocalRun {
    private final Request request;
    private final Console console;
    private final List<Path> inputs = new ArrayList<>();
    private final Path output;
    private final boolean onePicture;
    private final boolean oneFile;

    LocalRun(Request request, Console console) {
        this.request = request;
        this.console = console;
        for (String input : request.inputs()) {
            if (input.isEmpty()) {
                throw new IllegalArgumentException("an INPUT is empty");
            }
            inputs.add(Path.of(input));
        }
        this.output = Path.of(request.output());
        boolean namesFolder = Files.isDirectory(output)
                || request.output().endsWith("/")
                || request.output().endsWith(File.separator);
        boolean namesPicture = !namesFolder
                && Format.named(String.valueOf(output.getFileName())).isPresent();
        Path first = inputs.get(0);
        // A missing file with brackets in its name is not a pattern if one picture is to come of it.
        this.onePicture =
                inputs.size() == 1 && !Files.isDirectory(first) && (namesPicture || !LocalFiles.isPattern(first));
        this.oneFile = onePicture && !namesFolder;
        if (!onePicture && namesPicture) {
            throw new IllegalArgumentException("several pictures need a folder for -o, not the file " + output);
        }
    }

    /** Returns the exit status. */
    int run() {
        AtomicFile.abandonOnExit();
        Batch batch = batch();
        Job job = request.job();
        try (Opening opening = new Opening(request, job, console)) {
            Renderer renderer =
                    new Renderer(onePicture ? opening.closingAfter(job) : job, opening.devices(), request.type());
            List<Pair> pairs = batch.pairs(this::frames);
            checkSideFiles(pairs);
            if (request.has("dry-run")) {
                return console.list(pairs, name -> (oneFile ? output : output.resolve(name)).toString());
            }
            Frames frames = request.followsFirstFrame() && !onePicture
                    ? batch.ledByReadable(frames(pairs), pairs)
                    : frames(pairs);
            List<Outcome> outcomes =
                    onePicture ? batch.force().run(pairs, frames, renderer) : runAll(batch, pairs, frames, renderer);
            int status = onePicture ? conclude(outcomes.get(0)) : console.conclude(outcomes);
            if (request.has("profile")) {
                console.profile(outcomes, opening.profile());
            }
            return status;
        }
    }

    private Frames frames(List<Pair> pairs) {
        return Frames.of(request.settings(), request.link(), pairs);
    }

    private List<Outcome> runAll(Batch batch, List<Pair> pairs, Frames frames, Renderer renderer) {
        List<Outcome> ended = new ArrayList<>();
        try (Progress progress = new Progress(console, pairs.size())) {
            return batch.onEach(progress.andThen(ended::add)).run(pairs, frames, renderer);
        } catch (LensFxException stopped) {
            if (!ended.isEmpty()) {
                console.conclude(ended);
            }
            throw stopped;
        }
    }

    private Batch batch() {
        Batch batch = oneFile ? singleFile() : Batch.of(inputs, output);
        String format = request.format();
        if (format != null && !oneFile) {
            batch.format(format);
        }
        String maps = request.maps();
        if (maps != null) {
            batch.maps(Path.of(maps));
        } else if (request.needsDepth() && !oneFile) {
            batch.mapsBesideOrInside();
        }
        String report = request.option("report");
        if (report != null) {
            batch.report(Path.of(report));
        }
        if (request.has("force")) {
            batch.force();
        }
        return batch.wanting(request.mapKind()).reading(request.reading()).writing(request.writing());
    }

    private Batch singleFile() {
        request.checkOutputFile(output);
        Path folder = output.toAbsolutePath().resolveSibling("");
        if (!Files.isDirectory(folder)) {
            throw new LensFxException(
                    "cannot write " + output + ": the folder " + output.getParent() + " does not exist");
        }
        return Batch.single(inputs.get(0), output);
    }

    /** The sheet, the report and the aperture must not collide with any other file of the run. */
    private void checkSideFiles(List<Pair> pairs) {
        if (!onePicture && request.has("stages")) {
            throw new IllegalArgumentException("--stages works on one picture at a time");
        }
        if (oneFile && pairs.size() > 1) {
            throw new IllegalArgumentException("several pictures need a folder for -o, not the file " + output);
        }
        for (String option : List.of("stages", "report", "aperture")) {
            String file = request.option(option);
            for (Pair pair : file == null ? List.<Pair>of() : pairs) {
                List<String> others = new ArrayList<>(List.of(pair.picture().location()));
                others.add((oneFile ? output : output.resolve(pair.output())).toString());
                if (option.equals("aperture")) {
                    others.remove(0);
                } else if (pair.map() != null) {
                    others.add(pair.map().location());
                }
                if (file != null && others.stream().map(LocalFiles::place).anyMatch(LocalFiles.place(file)::equals)) {
                    throw new IllegalArgumentException("--" + option + " " + file + " is also an input or the output");
                }
            }
        }
    }

    private int conclude(Outcome outcome) {
        if (outcome.status() != Outcome.Status.FAILED) {
            console.tell("", outcome);
            return 0;
        }
        Throwable cause = outcome.cause().orElse(null);
        String error = outcome.error().orElseThrow();
        console.error(cause instanceof LensFxException ? String.valueOf(cause.getMessage()) : error, cause);
        return cause instanceof IllegalArgumentException || error.endsWith("would replace an input")
                ? Main.WRONG_USAGE
                : Main.FAILED;
    }
}
