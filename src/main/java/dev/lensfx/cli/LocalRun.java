package dev.lensfx.cli;

import dev.lensfx.LensFxException;
import dev.lensfx.batch.Outcome;
import dev.lensfx.internal.batch.Result;
import dev.lensfx.internal.batch.Setup;
import dev.lensfx.internal.batch.Work;
import dev.lensfx.internal.formats.Format;
import dev.lensfx.internal.job.JobRun;
import dev.lensfx.internal.job.Opening;
import dev.lensfx.internal.pairing.LocalFiles;
import dev.lensfx.internal.pairing.Named;
import dev.lensfx.internal.pairing.Pair;
import dev.lensfx.internal.setting.Values;
import dev.lensfx.internal.system.AtomicFile;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Carries out a {@link Request} on this machine. */
final class LocalRun {
    private final Request request;
    private final Console console;
    private final List<Named> inputs = new ArrayList<>();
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
            inputs.add(Named.of(input));
        }
        this.output = LocalFiles.path(request.output());
        boolean namesFolder = Files.isDirectory(output)
                || request.output().endsWith("/")
                || request.output().endsWith(File.separator);
        boolean namesPicture = !namesFolder
                && Format.named(String.valueOf(output.getFileName())).isPresent();
        Named first = inputs.get(0);
        // A missing file with brackets in its name is not a pattern if one picture is to come of it.
        this.onePicture = inputs.size() == 1 && (first.isPattern() ? namesPicture : !first.isSeveral());
        this.oneFile = onePicture && !namesFolder;
        if (!onePicture && namesPicture) {
            throw new IllegalArgumentException("several pictures need a folder for -o, not the file " + output);
        }
    }

    /** Returns the exit status. */
    int run() {
        AtomicFile.abandonOnExit();
        Values options = request.run();
        String report = options.find(Request.REPORT);
        Setup setup = (oneFile ? Setup.single(inputs.get(0), output) : Setup.ofNamed(inputs, output))
                .force(options.get(Request.FORCE))
                .report(report == null ? null : Path.of(report))
                .wordedFor(Console.READER);
        JobRun run = new JobRun(request.job(), setup, onePicture);
        Work work = request.job().work(new DownloadProgress(console));
        try (Opening opening = open(work)) {
            List<Pair> pairs = pairs(run, setup);
            run.checkApart(Request.REPORT, report, pairs, true);
            if (options.get(Request.DRY_RUN)) {
                return console.list(pairs, setup::outputOf);
            }
            List<Result> results = onePicture
                    ? run.run(pairs, opening.closingAfter(work), opening.devices())
                    : withProgress(setup, pairs.size(), () -> run.run(pairs, work, opening.devices()));
            int status = onePicture ? conclude(results.get(0)) : console.conclude(results);
            if (options.get(Request.PROFILE)) {
                console.profile(results, opening.profile());
            }
            return status;
        }
    }

    /** What is passed over is named even if nothing else is left. */
    private List<Pair> pairs(JobRun run, Setup setup) {
        try {
            return run.pairs();
        } finally {
            console.passedOver(setup.passedOver());
        }
    }

    private Opening open(Work work) {
        Values options = request.run();
        return new Opening(
                work,
                request.job().usesDevice() && !options.get(Request.DRY_RUN),
                options.find(Request.DEVICE),
                options.find(Request.KERNELS),
                options.get(Request.PROFILE),
                warning -> console.say("lensfx: warning: " + warning));
    }

    private List<Result> withProgress(Setup setup, int count, Supplier<List<Result>> run) {
        List<Result> ended = new ArrayList<>();
        try (Progress progress = new Progress(console, count)) {
            setup.onEach(progress.andThen(ended::add));
            return run.get();
        } catch (LensFxException stopped) {
            if (!ended.isEmpty()) {
                console.conclude(ended);
            }
            throw stopped;
        }
    }

    private int conclude(Result result) {
        if (result.status() == Outcome.Status.FAILED) {
            throw result.failure();
        }
        console.tell("", result);
        return 0;
    }
}
