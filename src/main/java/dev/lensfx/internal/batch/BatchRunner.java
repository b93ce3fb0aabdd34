package dev.lensfx.internal.batch;

import dev.lensfx.LensFxException;
import dev.lensfx.image.Image;
import dev.lensfx.internal.formats.ImageFormat;
import dev.lensfx.internal.formats.PictureFiles;
import dev.lensfx.internal.pairing.FileEntry;
import dev.lensfx.internal.pairing.InputSet;
import dev.lensfx.internal.pairing.LocalFiles;
import dev.lensfx.internal.render.RenderContext;
import dev.lensfx.internal.system.AtomicFile;
import dev.lensfx.internal.system.Checksum;
import dev.lensfx.internal.system.Log;
import dev.lensfx.internal.text.Text;
import dev.lensfx.io.Images;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One run of a batch. Each thread takes a picture all the way, so decoding, kernels and encoding overlap. */
final class BatchRunner {
    /** The most that a picture in flight holds on the host, in and outside the heap, for each of its pixels. */
    private static final int BYTES_PER_PIXEL = 64;

    private static final long MOST_BYTES_IN_FLIGHT = 3L << 30;

    private final BatchConfig config;
    private final List<InputSet> pairs;
    private final BatchFingerprint fingerprint;
    private final BatchItemProcessor processor;
    private final @Nullable BatchStateFile stateFile;
    private final Map<String, String> checksums = new ConcurrentHashMap<>();
    private final BatchResult[] results;
    private final Set<Path> readyFolders = ConcurrentHashMap.newKeySet();
    private final AtomicInteger next = new AtomicInteger();
    private final AtomicReference<Throwable> fatal = new AtomicReference<>();
    private final int budgetMegabytes =
            (int) (Math.min(MOST_BYTES_IN_FLIGHT, Runtime.getRuntime().maxMemory()) >> 20);
    private final Semaphore megabytes = new Semaphore(budgetMegabytes, true);
    private @Nullable LensFxException reportFailure;

    BatchRunner(BatchConfig config, List<InputSet> pairs, BatchFingerprint fingerprint, BatchItemProcessor processor) {
        this.config = config;
        this.pairs = pairs;
        this.fingerprint = fingerprint;
        this.processor = processor;
        this.results = new BatchResult[pairs.size()];
        this.stateFile = config.outputIsFile ? null : new BatchStateFile(config.output);
    }

    List<BatchResult> run() {
        boolean newFolder = stateFile != null && Files.notExists(config.output, LinkOption.NOFOLLOW_LINKS);
        try {
            return renderAll();
        } finally {
            // Only an empty folder can be deleted, which is one where nothing came of the run.
            if (newFolder && config.output.toFile().delete()) {
                Log.debug(BatchRunner.class, "Nothing was written to " + config.output, null);
            }
        }
    }

    private List<BatchResult> renderAll() {
        if (stateFile != null) {
            prepareFolder(config.output);
            if (!Files.isWritable(config.output)) {
                throw new LensFxException("cannot write to " + config.output + ": permission denied");
            }
        }
        if (config.report != null) {
            new AppendOnlyFile(config.report).clear();
        }
        int threads = Math.min(
                pairs.size(),
                Runtime.getRuntime().availableProcessors() + processor.devices().count());
        List<Thread> helpers = new ArrayList<>();
        for (int index = 1; index < threads; index++) {
            helpers.add(new Thread(this::work, "lensfx-batch-" + index));
        }
        helpers.forEach(Thread::start);
        work();
        helpers.forEach(this::await);
        fatal.compareAndSet(null, reportFailure);
        Throwable failure = fatal.get();
        if (failure instanceof Error error) {
            throw error;
        }
        if (failure instanceof RuntimeException exception) {
            throw exception;
        }
        return List.copyOf(Arrays.asList(results));
    }

    /** An interrupt ends the run, but only after the pictures in flight: they are using the caller's devices. */
    private void await(Thread helper) {
        boolean interrupted = false;
        while (helper.isAlive()) {
            try {
                helper.join();
            } catch (InterruptedException interrupt) {
                interrupted = true;
                fatal.compareAndSet(null, new LensFxException("the batch was interrupted", interrupt));
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private void work() {
        try {
            for (int index = next.getAndIncrement();
                    index < pairs.size() && fatal.get() == null;
                    index = next.getAndIncrement()) {
                if (Thread.currentThread().isInterrupted()) {
                    throw new LensFxException("the batch was interrupted");
                }
                finish(index, resultOf(index));
            }
        } catch (RuntimeException | Error failure) {
            fatal.compareAndSet(null, failure);
        }
    }

    private BatchResult resultOf(int index) {
        InputSet inputSet = pairs.get(index);
        Path output = config.outputFile(inputSet.output());
        String stamp = stateFile == null || config.force || Files.isDirectory(output) ? "" : LocalFiles.stamp(output);
        OutputHistory history = stateFile == null
                ? OutputHistory.NONE
                : fingerprint.historyOf(stateFile.state(), index, inputSet, stamp);
        Optional<BatchResult> settled = BatchFingerprint.settled(inputSet, output.toString(), history);
        if (settled.isPresent()) {
            return settled.get();
        }
        ResumeEntry resume = stateFile == null ? null : resumeEntryOf(stateFile, index, output);
        if (resume != null && history.needsReview()) {
            settled = resume.review(history, output.toString(), output, stamp, config.read);
        }
        return settled.orElseGet(() -> render(index, output, resume));
    }

    private ResumeEntry resumeEntryOf(BatchStateFile file, int index, Path output) {
        InputSet inputSet = pairs.get(index);
        boolean beside = LocalFiles.place(inputSet.picture().parent())
                .equals(LocalFiles.place(output.resolveSibling("").toString()));
        Function<FileEntry, String> checksum = input -> checksums.computeIfAbsent(
                input.location(), location -> Checksum.of(Path.of(location)).orElse(input.stamp()));
        return new ResumeEntry(fingerprint, index, inputSet, beside, checksum, file::add);
    }

    private BatchResult render(int index, Path output, @Nullable ResumeEntry resume) {
        InputSet inputSet = pairs.get(index);
        RenderContext context = config.contextOf(inputSet, index, pairs.size());
        int needed = pairs.size() == 1
                ? 0
                : (int) Math.min(
                        budgetMegabytes,
                        (PictureFiles.pixelsIn(Path.of(inputSet.picture().location())) * BYTES_PER_PIXEL) >> 20);
        megabytes.acquireUninterruptibly(needed);
        try {
            return processor.render(
                    inputSet,
                    output.toString(),
                    context.following(() -> config.contextOf(fingerprint.first(), 0, pairs.size())),
                    picture -> write(picture, output, resume));
        } finally {
            megabytes.release(needed);
        }
    }

    private void write(Image picture, Path output, @Nullable ResumeEntry resume) {
        if (resume == null) {
            Images.write(picture, output, config.write);
            return;
        }
        prepareFolder(output.resolveSibling(""));
        byte[] content = Images.encode(picture, ImageFormat.extensionOf(output.toString()), config.write);
        resume.begin(content);
        AtomicFile.replace(output, content);
        resume.end(LocalFiles.stamp(output));
    }

    private void prepareFolder(Path folder) {
        try {
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            if (readyFolders.add(folder)) {
                AtomicFile.sweep(folder);
            }
        } catch (IOException failure) {
            String reason = Files.isRegularFile(folder)
                    ? "it is a file, and several pictures need a folder"
                    : Text.reason(failure);
            throw new LensFxException("cannot write to " + folder + ": " + reason, failure);
        }
    }

    private synchronized void finish(int index, BatchResult result) {
        results[index] = result;
        Throwable cause = result.cause().orElse(null);
        if (pairs.size() > 1 && cause != null && AtomicFile.isDiskFull(cause)) {
            fatal.compareAndSet(
                    null,
                    new LensFxException(
                            "stopped, because the disk of " + config.output
                                    + " is full; make room, and the same command finishes the rest",
                            cause));
        }
        config.listener.accept(result);
        if (config.report != null && reportFailure == null) {
            try {
                new AppendOnlyFile(config.report).append(BatchReport.line(result, config.audience));
            } catch (LensFxException failure) {
                // The pictures matter more, and may be going to another disk.
                reportFailure = new LensFxException("the report is incomplete: " + failure.getMessage(), failure);
            }
        }
    }
}
