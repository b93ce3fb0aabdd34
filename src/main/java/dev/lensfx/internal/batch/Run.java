package dev.lensfx.internal.batch;

import dev.lensfx.LensFxException;
import dev.lensfx.image.Image;
import dev.lensfx.internal.formats.PictureFiles;
import dev.lensfx.internal.pairing.LocalFiles;
import dev.lensfx.internal.pairing.Pair;
import dev.lensfx.internal.system.AtomicFile;
import dev.lensfx.internal.text.Text;
import dev.lensfx.io.Images;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** One run of a batch. Each thread takes a picture all the way, so decoding, kernels and encoding overlap. */
final class Run {
    /** The most that a picture in flight holds on the host, in and outside the heap, for each of its pixels. */
    private static final int BYTES_PER_PIXEL = 64;

    private static final long MOST_BYTES_IN_FLIGHT = 3L << 30;

    private final Setup setup;
    private final List<Pair> pairs;
    private final Frames frames;
    private final Renderer renderer;
    private final State state = new State();
    private final @Nullable LineFile stateFile;
    private final Result[] results;
    private final Set<Path> readyFolders = ConcurrentHashMap.newKeySet();
    private final AtomicInteger next = new AtomicInteger();
    private final AtomicReference<Throwable> fatal = new AtomicReference<>();
    private final int budgetMegabytes =
            (int) (Math.min(MOST_BYTES_IN_FLIGHT, Runtime.getRuntime().maxMemory()) >> 20);
    private final Semaphore megabytes = new Semaphore(budgetMegabytes, true);
    private @Nullable LensFxException reportFailure;

    Run(Setup setup, List<Pair> pairs, Frames frames, Renderer renderer) {
        this.setup = setup;
        this.pairs = pairs;
        this.frames = frames;
        this.renderer = renderer;
        this.results = new Result[pairs.size()];
        this.stateFile = setup.outputIsFile ? null : setup.stateFile();
    }

    List<Result> run() {
        if (stateFile != null) {
            prepareFolder(setup.output);
            String content = stateFile.read();
            state.load(stateFile.path().toString(), content);
            stateFile.append(content.isEmpty() ? State.HEADER : content.endsWith("\n") ? "" : "\n");
        }
        if (setup.report != null) {
            new LineFile(setup.report).clear();
        }
        int threads = Math.min(
                pairs.size(),
                Runtime.getRuntime().availableProcessors() + renderer.devices().count());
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

    private Result resultOf(int index) {
        Pair pair = pairs.get(index);
        Path output = setup.outputFile(pair.output());
        Optional<Result> settled = frames.settled(
                setup.force ? null : state, index, pair, output.toString(), () -> LocalFiles.stamp(output));
        if (settled.isPresent()) {
            return settled.get();
        }
        Take take = setup.take(pair, index, pairs.size());
        int needed = pairs.size() == 1
                ? 0
                : (int) Math.min(budgetMegabytes, (PictureFiles.pixelsIn(take.file()) * BYTES_PER_PIXEL) >> 20);
        megabytes.acquireUninterruptibly(needed);
        try {
            return renderer.render(
                    pair,
                    output.toString(),
                    take,
                    () -> setup.take(frames.first(), 0, pairs.size()),
                    picture -> write(index, picture, output));
        } finally {
            megabytes.release(needed);
        }
    }

    private void write(int index, Image picture, Path output) {
        if (stateFile != null) {
            prepareFolder(output.resolveSibling(""));
        }
        Images.write(picture, output, setup.write);
        if (stateFile != null) {
            remember(stateFile, index, output);
        }
    }

    private void remember(LineFile file, int index, Path output) {
        Pair pair = pairs.get(index);
        boolean beside = LocalFiles.place(pair.picture().parent())
                .equals(LocalFiles.place(output.resolveSibling("").toString()));
        String lines = frames.stateLines(index, pair, LocalFiles.stamp(output), beside);
        try {
            synchronized (state) {
                file.append(lines);
            }
        } catch (LensFxException failure) {
            // The next run would take an output that the state does not know for an input.
            try {
                if (beside) {
                    Files.delete(output);
                }
            } catch (IOException alsoFailed) {
                failure.addSuppressed(alsoFailed);
            }
            throw failure;
        }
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

    private synchronized void finish(int index, Result result) {
        results[index] = result;
        Throwable cause = result.cause().orElse(null);
        if (pairs.size() > 1 && cause != null && AtomicFile.isDiskFull(cause)) {
            fatal.compareAndSet(
                    null,
                    new LensFxException(
                            "stopped, because the disk of " + setup.output
                                    + " is full; make room, and the same command finishes the rest",
                            cause));
        }
        setup.listener.accept(result);
        if (setup.report != null && reportFailure == null) {
            try {
                new LineFile(setup.report).append(Report.line(result, setup.reader));
            } catch (LensFxException failure) {
                // The pictures matter more, and may be going to another disk.
                reportFailure = new LensFxException("the report is incomplete: " + failure.getMessage(), failure);
            }
        }
    }
}
