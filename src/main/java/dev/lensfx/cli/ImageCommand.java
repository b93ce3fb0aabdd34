package dev.lensfx.cli;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.batch.BatchConfig;
import dev.lensfx.internal.batch.BatchResult;
import dev.lensfx.internal.batch.InputSet;
import dev.lensfx.internal.batch.InputSpec;
import dev.lensfx.internal.device.DeviceWarmup;
import dev.lensfx.internal.formats.ImageFormat;
import dev.lensfx.internal.job.BatchTimeline;
import dev.lensfx.internal.job.JobRunner;
import dev.lensfx.internal.job.Pipeline;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.internal.system.AtomicFile;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Runs a {@link Request} for one picture or a batch on this machine. */
final class ImageCommand {
    private final Request request;
    private final Console console;
    private final List<InputSpec> inputs = new ArrayList<>();
    private final Path output;
    private final boolean onePicture;
    private final boolean oneFile;
    private final boolean spreads;

    ImageCommand(Request request, Console console) {
        this.request = request;
        this.console = console;
        for (String input : request.inputs()) {
            if (input.isEmpty()) {
                throw new IllegalArgumentException("an INPUT is empty");
            }
            inputs.add(InputSpec.of(input));
        }
        this.output = InputSpec.path(request.output());
        boolean namesFolder = Files.isDirectory(output)
                || request.output().endsWith("/")
                || request.output().endsWith(File.separator);
        boolean namesPicture = !namesFolder
                && ImageFormat.named(String.valueOf(output.getFileName())).isPresent();
        InputSpec first = inputs.get(0);
        boolean namesSequence = namesPicture && BatchConfig.sequenceOf(output) != null;
        // A pattern may go into one picture if it matches one file. A missing "photo [1].jpg" looks like a pattern.
        this.spreads = inputs.size() == 1 && namesSequence && JobRunner.spreadsOverFrames(request.job(), first, output);
        this.onePicture = inputs.size() == 1
                && !spreads
                && (first.isPattern() ? namesPicture && !namesSequence : !first.isSeveral());
        this.oneFile = onePicture && !namesFolder;
        if (!onePicture && namesPicture && !namesSequence) {
            throw new IllegalArgumentException("several pictures need a folder for -o, not the file " + output
                    + "; frames may also go to a name with ####");
        }
    }

    /** Returns the exit status. */
    int run() {
        AtomicFile.abandonOnExit();
        SettingValues options = request.run();
        String report = options.find(RunOptions.REPORT);
        BatchConfig config = (oneFile
                        ? BatchConfig.single(inputs.get(0), output)
                        : spreads ? BatchConfig.ofStill(inputs.get(0), output) : BatchConfig.ofNamed(inputs, output))
                .force(options.get(RunOptions.FORCE))
                .report(report == null ? null : Path.of(report), Console.READER)
                .onLeftOut(console::remark);
        JobRunner runner = new JobRunner(request.job(), config, onePicture);
        Pipeline pipeline = new Pipeline(request.job(), new DownloadProgress(console));
        try (DeviceWarmup warmup =
                RunOptions.openDevices(options, pipeline, inputs.get(0).path(), console)) {
            BatchTimeline timeline = runner.plan();
            List<InputSet> inputSets = timeline.selectedFiles();
            runner.checkApart(RunOptions.REPORT, report, timeline.files(), true);
            if (options.get(RunOptions.DRY_RUN)) {
                return console.list(inputSets, config.store()::outputOf);
            }
            // After an only picture, the devices give their memory back while it is encoded.
            List<BatchResult> results = onePicture
                    ? runner.run(
                            timeline,
                            pipeline,
                            warmup.devices(),
                            () -> new Thread(warmup::close, "lensfx-close").start())
                    : withProgress(
                            config, inputSets.size(), () -> runner.run(timeline, pipeline, warmup.devices(), () -> {}));
            int status = onePicture ? finishSingle(results.get(0)) : console.summarize(results);
            if (options.get(RunOptions.PROFILE)) {
                console.profile(results.stream().map(BatchResult::remarks).toList(), warmup.profile());
            }
            return status;
        }
    }

    private List<BatchResult> withProgress(BatchConfig config, int count, Supplier<List<BatchResult>> run) {
        List<BatchResult> finished = new ArrayList<>();
        try (BatchProgress progress = new BatchProgress(console, count)) {
            config.onEach(progress.andThen(finished::add));
            return run.get();
        } catch (LensFxException stopped) {
            if (!finished.isEmpty()) {
                console.summarize(finished);
            }
            throw stopped;
        }
    }

    private int finishSingle(BatchResult result) {
        result.throwIfFailed();
        console.printResult("", result);
        return 0;
    }
}
