package dev.lensfx.internal.job;

import dev.lensfx.batch.Outcome;
import dev.lensfx.effect.LensFx;
import dev.lensfx.image.Image;
import dev.lensfx.internal.batch.Devices;
import dev.lensfx.internal.batch.Frames;
import dev.lensfx.internal.batch.Renderer;
import dev.lensfx.internal.batch.Result;
import dev.lensfx.internal.batch.Setup;
import dev.lensfx.internal.batch.Take;
import dev.lensfx.internal.batch.Work;
import dev.lensfx.internal.depth.estimate.Downloads;
import dev.lensfx.internal.formats.Format;
import dev.lensfx.internal.job.verbs.BloomVerb;
import dev.lensfx.internal.job.verbs.FileChoices;
import dev.lensfx.internal.pairing.LocalFiles;
import dev.lensfx.internal.pairing.Named;
import dev.lensfx.internal.pairing.Pair;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.system.Checksum;
import dev.lensfx.internal.text.Failure;
import dev.lensfx.internal.text.Message;
import dev.lensfx.internal.text.Misuse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A job on files of this machine. */
public final class JobRun {
    private final JobSpec job;
    private final Setup setup;
    private final boolean onePicture;

    /** Tells the setup what the job says of the files. One picture is always rendered anew. */
    public JobRun(JobSpec job, Setup setup, boolean onePicture) {
        this.job = job;
        this.setup = setup;
        this.onePicture = onePicture;
        String format = job.format();
        if (setup.writesOneFile()) {
            job.checkOutputFile(Path.of(setup.outputOf("")));
        } else if (format != null) {
            setup.format(format);
        }
        String maps = job.maps();
        if (maps != null) {
            setup.maps(Named.of(maps), job.mapKind());
        } else if (job.needsDepth() && !(setup.writesOneFile() && setup.carriesDepth(job.reading()))) {
            setup.mapsBesideOrInside();
        }
        String mattes = job.mattes();
        if (mattes != null) {
            setup.mattes(Named.of(mattes));
        }
        if (onePicture) {
            setup.force(true);
        }
        setup.reading(job.reading()).writing(job.writing());
    }

    /** One picture into a file or a folder, on the given devices or else the best. A failure is thrown. */
    public static Result onePicture(JobSpec job, Downloads downloads, Path input, Path output, List<LensFx> devices) {
        if (Files.isDirectory(input)) {
            throw new IllegalArgumentException(input + " is a folder; give the job to a Batch");
        }
        Setup setup = Files.isDirectory(output) ? Setup.of(List.of(input), output) : Setup.single(input, output);
        Result result = new JobRun(job, setup, true).runOn(devices, downloads).get(0);
        if (result.status() == Outcome.Status.FAILED) {
            throw result.failure();
        }
        return result;
    }

    /** Many pictures, on the given devices or else the best. */
    public static List<Result> fromJava(JobSpec job, Downloads downloads, Setup setup, List<LensFx> devices) {
        try {
            return new JobRun(job, setup, false).runOn(devices, downloads);
        } catch (RuntimeException failure) {
            throw Failure.reworded(failure, Message.Reader.JOB);
        }
    }

    /** One picture, which is not written. */
    public static Image inMemory(JobSpec job, Downloads downloads, Path input, LensFx device) {
        // The name of an output that is never written, in a format that holds every sample type.
        Path nowhere = input.toAbsolutePath().resolveSibling(".lensfx-in-memory.tif");
        JobRun run = new JobRun(job.without(FileChoices.FORMAT), Setup.single(input, nowhere), true);
        Work work = job.work(downloads);
        Pair pair = run.pairs().get(0);
        Message problem = pair.problem();
        if (problem != null) {
            throw new Failure(Message.of(input, ": ", problem));
        }
        Supplier<Take> take = () -> run.setup.take(pair, 0, 1);
        return work.render(take.get(), new Work.Means(Devices.of(List.of(device)), take, Format.TIFF, job.type()));
    }

    private List<Result> runOn(List<LensFx> devices, Downloads downloads) {
        Work work = job.work(downloads);
        if (!devices.isEmpty()) {
            return run(pairs(), work, Devices.of(devices));
        }
        try (Opening opening = Opening.ofBest(work, job.usesDevice())) {
            return run(pairs(), work, opening.devices());
        }
    }

    /** What would be rendered; at least one pair. */
    public List<Pair> pairs() {
        List<Pair> pairs = setup.pairs(this::frames);
        if (!onePicture && job.values().has(BloomVerb.STAGES)) {
            throw Misuse.of(BloomVerb.STAGES, " works on one picture at a time");
        }
        if (setup.writesOneFile() && pairs.size() > 1) {
            throw Misuse.of(
                    "several pictures need a folder",
                    new Message("", "", " for -o"),
                    ", not the file ",
                    setup.outputOf(""));
        }
        checkApart(BloomVerb.STAGES, job.values().find(BloomVerb.STAGES), pairs, true);
        job.sideFiles().forEach(named -> checkApart(named, job.values().get(named), pairs, false));
        return pairs;
    }

    /** Fails if a further file of the run is also an output, or is to be written and is also an input. */
    public void checkApart(Setting<?> setting, @Nullable String file, List<Pair> pairs, boolean written) {
        if (file == null) {
            return;
        }
        String place = LocalFiles.place(file);
        for (Pair pair : pairs) {

            List<String> others = new ArrayList<>(List.of(setup.outputOf(pair.output())));
            if (written) {
                pair.inputs().forEach(input -> others.add(input.location()));
            }
            if (others.stream().map(LocalFiles::place).anyMatch(place::equals)) {
                throw Misuse.of(setting, " ", file, " is also an input or the output");
            }
        }
    }

    public List<Result> run(List<Pair> pairs, Work work, Devices devices) {
        Frames frames =
                job.followsFirstFrame() && !onePicture ? setup.ledByReadable(frames(pairs), pairs) : frames(pairs);
        return setup.run(pairs, frames, new Renderer(work, devices, job.type()));
    }

    private Frames frames(List<Pair> pairs) {
        // One file has no state, and so no use for checksums.
        String lasting = setup.writesOneFile() ? "" : job.lastingFingerprint(file -> Checksum.of(Path.of(file)));
        return Frames.of(job.fingerprints(), lasting, job.link(), pairs);
    }
}
