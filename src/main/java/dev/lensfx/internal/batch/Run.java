package dev.lensfx.internal.batch;

import dev.lensfx.LensFxException;
import dev.lensfx.image.Image;
import dev.lensfx.internal.formats.Format;
import dev.lensfx.internal.formats.PictureFiles;
import dev.lensfx.internal.pairing.Entry;
import dev.lensfx.internal.pairing.LocalFiles;
import dev.lensfx.internal.pairing.Pair;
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
final class Run {
    /** The most that a picture in flight holds on the host, in and outside the heap, for each of its pixels. */
    private static final int BYTES_PER_PIXEL = 64;

    private static final long MOST_BYTES_IN_FLIGHT = 3L << 30;

    private final Setup setup;
    private final List<Pair> pairs;
    private final Frames frames;
    private final Renderer renderer;
    private final @Nullable StateFile stateFile;
    private final Map<String, String> checksums = new ConcurrentHashMap<>();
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
        this.stateFile = setup.outputIsFile ? null : new StateFile(setup.output);
    }

    List<Result> run() {
        boolean newFolder = stateFile != null && Files.notExists(setup.output, LinkOption.NOFOLLOW_LINKS);
        try {
            return renderAll();
        } finally {
            // Only an empty folder can be deleted, which is one where nothing came of the run.
            if (newFolder && setup.output.toFile().delete()) {
                Log.debug(Run.class, "Nothing was written to " + setup.output, null);
            }
        }
    }

    private List<Result> renderAll() {
        if (stateFile != null) {
            prepareFolder(setup.output);
            if (!Files.isWritable(setup.output)) {
                throw new LensFxException("cannot write to " + setup.output + ": permission denied");
            }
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
        String stamp = stateFile == null || setup.force || Files.isDirectory(output) ? "" : LocalFiles.stamp(output);
        Past past = stateFile == null ? Past.NONE : frames.past(stateFile.state(), index, pair, stamp);
        Optional<Result> settled = Frames.settled(pair, output.toString(), past);
        if (settled.isPresent()) {
            return settled.get();
        }
        Booking booking = stateFile == null ? null : book(stateFile, index, output);
        if (booking != null && past.needsReview()) {
            settled = booking.review(past, output.toString(), output, stamp, setup.read);
        }
        return settled.orElseGet(() -> render(index, output, booking));
    }

    private Booking book(StateFile file, int index, Path output) {
        Pair pair = pairs.get(index);
        boolean beside = LocalFiles.place(pair.picture().parent())
                .equals(LocalFiles.place(output.resolveSibling("").toString()));
        Function<Entry, String> checksum = input -> checksums.computeIfAbsent(
                input.location(), location -> Checksum.of(Path.of(location)).orElse(input.stamp()));
        return new Booking(frames, index, pair, beside, checksum, file::add);
    }

    private Result render(int index, Path output, @Nullable Booking booking) {
        Pair pair = pairs.get(index);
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
                    picture -> write(picture, output, booking));
        } finally {
            megabytes.release(needed);
        }
    }

    private void write(Image picture, Path output, @Nullable Booking booking) {
        if (booking == null) {
            Images.write(picture, output, setup.write);
            return;
        }
        prepareFolder(output.resolveSibling(""));
        byte[] content = Images.encode(picture, Format.extensionOf(output.toString()), setup.write);
        booking.begin(content);
        AtomicFile.replace(output, content);
        booking.end(LocalFiles.stamp(output));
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
