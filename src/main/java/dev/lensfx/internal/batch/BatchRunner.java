package dev.lensfx.internal.batch;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.formats.PictureFiles;
import dev.lensfx.internal.render.Frame;
import dev.lensfx.internal.system.AtomicFile;
import dev.lensfx.internal.system.Checksum;
import dev.lensfx.internal.system.Log;
import dev.lensfx.internal.system.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs a batch on this machine. Each thread takes one picture from decoding to writing, so that the decoding, the
 * kernels and the encoding of different pictures overlap.
 */
public final class BatchRunner {
    /** An upper bound on the host memory that a picture needs while it is rendered, in and outside the Java heap. */
    private static final int BYTES_PER_PIXEL = 64;

    private static final long MAX_BYTES_IN_FLIGHT = 3L << 30;

    private final BatchConfig config;
    private final Path outputFolder;
    private final List<InputSet> inputSets;
    private final BatchFingerprint fingerprint;
    private final BatchItemProcessor processor;
    private final Function<InputSet, Sources> open;
    private final boolean rendersAnew;
    private final @Nullable BatchStateFile stateFile;
    private final Map<String, String> checksums = new ConcurrentHashMap<>();
    private final OldStates oldStates = new OldStates();
    private final List<Frame> frames;
    private final BatchResult[] results;
    private final Set<Path> readyFolders = ConcurrentHashMap.newKeySet();
    private final AtomicInteger nextIndex = new AtomicInteger();
    private final AtomicReference<Throwable> fatal = new AtomicReference<>();
    private final int budgetMegabytes =
            (int) (Math.min(MAX_BYTES_IN_FLIGHT, Runtime.getRuntime().maxMemory()) >> 20);
    private final Semaphore memoryBudget = new Semaphore(budgetMegabytes, true);
    private @Nullable LensFxException reportFailure;

    /**
     * @param frames those of the pictures that are rendered
     * @param rendersAnew whether an output that is up to date is rendered all the same
     */
    public BatchRunner(
            BatchConfig config,
            List<InputSet> inputSets,
            List<Frame> frames,
            BatchFingerprint fingerprint,
            Function<InputSet, Sources> open,
            BatchItemProcessor processor,
            boolean rendersAnew) {
        this.config = config;
        this.outputFolder = config.store.output();
        this.inputSets = inputSets;
        this.frames = frames;
        this.fingerprint = fingerprint;
        this.open = open;
        this.processor = processor;
        this.rendersAnew = rendersAnew;
        this.results = new BatchResult[frames.size()];
        this.stateFile = config.store.oneFile() ? null : new BatchStateFile(outputFolder);
    }

    /** Renders the pictures, and returns their results in the same order. */
    public List<BatchResult> run() {
        boolean newFolder = stateFile != null && Files.notExists(outputFolder, LinkOption.NOFOLLOW_LINKS);
        try {
            return renderAll();
        } finally {
            // Removes the folder that this run created, if it is still empty. Deleting fails for any other.
            if (newFolder && outputFolder.toFile().delete()) {
                Log.debug(BatchRunner.class, "Nothing was written to " + outputFolder, null);
            }
        }
    }

    private List<BatchResult> renderAll() {
        if (config.report != null && Files.isRegularFile(config.report)) {
            BatchReport.checkReplaceable(config.report.toString(), () -> Files.newInputStream(config.report));
        }
        if (stateFile != null) {
            prepareFolder(outputFolder);
            if (!Files.isWritable(outputFolder)) {
                throw new LensFxException("cannot write to " + outputFolder + ": permission denied");
            }
        }
        if (config.report != null) {
            new AppendOnlyFile(config.report).clear();
        }
        int threads = Math.min(
                frames.size(),
                Runtime.getRuntime().availableProcessors() + processor.devices().count());
        List<CompletableFuture<Void>> workers = IntStream.range(1, threads)
                .mapToObj(index -> CompletableFuture.runAsync(
                        this::processRemaining, work -> new Thread(work, "lensfx-batch-" + index).start()))
                .toList();
        processRemaining();
        // This waits even if interrupted, since the pictures in flight use the caller's devices.
        workers.forEach(CompletableFuture::join);
        fatal.compareAndSet(null, reportFailure);
        Throwable failure = fatal.get();
        if (failure instanceof Error error) {
            throw error;
        }
        if (failure instanceof RuntimeException exception) {
            throw exception;
        }
        return List.of(results);
    }

    private void processRemaining() {
        try {
            for (int index = nextIndex.getAndIncrement();
                    index < frames.size() && fatal.get() == null;
                    index = nextIndex.getAndIncrement()) {
                if (Thread.currentThread().isInterrupted()) {
                    throw new LensFxException("the batch was interrupted");
                }
                publish(index, resumeOrRender(frames.get(index)));
            }
        } catch (RuntimeException | Error failure) {
            fatal.compareAndSet(null, failure);
        }
    }

    /** This is where a batch resumes: a picture is skipped if the state shows that its output is up to date. */
    private BatchResult resumeOrRender(Frame frame) {
        int index = frame.index();
        InputSet inputSet = inputSets.get(index);
        Path output = config.store.outputFile(inputSet.output());
        String stamp = stateFile == null || config.force || Files.isDirectory(output) ? "" : LocalFiles.stamp(output);
        OutputHistory history = stateFile == null
                ? OutputHistory.NONE
                : OutputHistory.of(stateFile.state(), fingerprint, index, inputSet, stamp);
        Predicate<BatchResult> stands = result -> !(rendersAnew && result.wasUpToDate());
        Optional<BatchResult> known =
                ResumeEntry.knownResult(inputSet, output.toString(), history).filter(stands);
        ResumeEntry resume = known.isPresent() || stateFile == null ? null : resumeEntryOf(stateFile, index, output);
        if (resume != null && history.exists()) {
            known = resume.checkExistingOutput(history, output.toString(), output, stamp, processor.reading());
        }
        return known.filter(stands)
                .map(result -> oldStates.noted(result, history.oldDefaults()))
                .orElseGet(() -> render(frame, output, resume));
    }

    private ResumeEntry resumeEntryOf(BatchStateFile file, int index, Path output) {
        InputSet inputSet = inputSets.get(index);
        boolean besideInput = LocalFiles.canonical(inputSet.picture().parent())
                .equals(LocalFiles.canonical(output.resolveSibling("").toString()));
        Function<FileEntry, String> checksum = input -> checksums.computeIfAbsent(
                input.location(), location -> Checksum.of(Path.of(location)).orElse(input.stamp()));
        String recipe = fingerprint.recipe(index, inputSet, checksum);
        return new ResumeEntry(fingerprint, index, inputSet, besideInput, recipe, file::add);
    }

    private BatchResult render(Frame frame, Path output, @Nullable ResumeEntry resume) {
        InputSet inputSet = inputSets.get(frame.index());

        int megabytes = inputSets.size() == 1
                ? 0
                : (int) Math.min(
                        budgetMegabytes,
                        (PictureFiles.pixelsIn(Path.of(inputSet.picture().location())) * BYTES_PER_PIXEL) >> 20);
        memoryBudget.acquireUninterruptibly(megabytes);
        try {
            return processor.render(
                    inputSet,
                    output.toString(),
                    open.apply(inputSet),
                    frame,
                    content -> write(content, output, resume));
        } finally {
            memoryBudget.release(megabytes);
        }
    }

    private void write(byte[] content, Path output, @Nullable ResumeEntry resume) {
        if (resume == null) {
            AtomicFile.replace(output, content);
            return;
        }
        prepareFolder(output.resolveSibling(""));

        resume.recordOutput(content);
        AtomicFile.replace(output, content);
        resume.recordFinished(LocalFiles.stamp(output));
    }

    private void prepareFolder(Path folder) {
        try {
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            // On a farm, each machine renders one frame, and cannot tell whether the others' processes are alive.
            if (!config.namesOneOutput && readyFolders.add(folder)) {
                AtomicFile.sweep(folder);
            }
        } catch (IOException failure) {
            String reason = Files.isRegularFile(folder)
                    ? "it is a file, and several pictures need a folder"
                    : Text.reason(failure);
            throw new LensFxException("cannot write to " + folder + ": " + reason, failure);
        }
    }

    /** Stores a result, and passes it to the listener and the report. A full disk stops the batch. */
    private synchronized void publish(int index, BatchResult result) {
        results[index] = result;
        Throwable cause = result.cause();
        if (inputSets.size() > 1 && cause != null && AtomicFile.isDiskFull(cause, outputFolder)) {
            fatal.compareAndSet(
                    null,
                    new LensFxException(
                            "stopped, because the disk of " + outputFolder
                                    + " is full; make room, and the same command finishes the rest",
                            cause));
        }
        config.listener.accept(result);
        if (config.report != null && reportFailure == null) {
            try {
                new AppendOnlyFile(config.report).append(BatchReport.line(result, config.audience));
            } catch (LensFxException failure) {
                // Go on without the report: the pictures matter more, and may be going to another disk.
                reportFailure = new LensFxException("the report is incomplete: " + failure.getMessage(), failure);
            }
        }
    }
}
