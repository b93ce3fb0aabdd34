package dev.lensfx.cli;

import dev.lensfx.batch.Frames;
import dev.lensfx.batch.Job;
import dev.lensfx.batch.Pairing;
import dev.lensfx.batch.Report;
import dev.lensfx.effect.KernelSet;
import dev.lensfx.effect.Light;
import dev.lensfx.image.SampleType;
import dev.lensfx.io.DepthOrientation;
import dev.lensfx.io.Format;
import dev.lensfx.io.ReadOptions;
import dev.lensfx.io.WriteOptions;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** A command line that turns pictures into pictures, parsed. The Spark job reads its options through this too. */
public final class Request {
    /** The options that do not change what a picture looks like. The maps count by their own names and stamps. */
    private static final List<String> INCIDENTAL = List.of(
            "output",
            "depth",
            "mask",
            "device",
            "kernels",
            "quiet",
            "verbose",
            "profile",
            "force",
            "report",
            "dry-run",
            "format",
            "max-megapixels");

    private final Verb verb;
    private final Arguments arguments;

    Request(Verb verb, Arguments arguments) {
        this.verb = verb;
        this.arguments = arguments;
    }

    /** Throws {@link IllegalArgumentException} for wrong usage. */
    public static Request parse(String... words) {
        try {
            CommandLine.ParseResult parsed = Commands.parse(words);
            Verb verb = parsed.hasSubcommand()
                    ? Commands.verb(parsed.subcommand().commandSpec().name())
                    : null;
            if (verb == null) {
                throw new IllegalArgumentException("start with a verb that filters, such as dof");
            }
            return new Request(verb, new Arguments(parsed.subcommand()));
        } catch (CommandLine.ParameterException wrong) {
            throw new IllegalArgumentException(Commands.explain(wrong), wrong);
        }
    }

    static void declare(Options options, boolean usesDevice) {
        options.add(WriteOptions.QUALITY)
                .text("bits", "8|16|32", "of the output; 32 is float. By default the input's")
                .flag("strip", "leave out the EXIF data")
                .add(ReadOptions.MAX_MEGAPIXELS)
                .text("format", "EXTENSION", "of the outputs in a folder")
                .flag("dry-run", "only list the pictures, their maps and their outputs")
                .flag("force", "render again what an earlier run has finished")
                .text("report", "FILE", "write a line of JSON for each picture");
        (usesDevice ? options : options.hidden())
                .choice("light", Light.values(), "blur linear light (dof) or the stored values (the others)")
                .text("device", "INDEX|NAME|all", "see lensfx devices; by default the best")
                .choice("kernels", KernelSet.values(), "by default the set that suits the device");
        options.flag("profile", "print the time of each stage and kernel")
                .flag("quiet", "print only errors", "-q")
                .flag("verbose", "print stack traces");
    }

    /** The same request with another value for one option. */
    public Request with(String name, String value) {
        return new Request(verb, arguments.with(name, value));
    }

    /** Throws if any option is wrong. */
    public void check() {
        job();
        type();
        kernels();
        reading();
        writing();
        if (has("report")) {
            Report.checkName(arguments.text("report"));
        }
    }

    /** Throws if the options do not suit an output that is one file. */
    public void checkOutputFile(Path output) {
        Format format = Format.toWrite(output);
        checkBits(format);
        if (has("format") && Format.toWrite(Path.of("FILE." + format())) != format) {
            throw new IllegalArgumentException(
                    "--format is for a folder of outputs; " + output + " names its own format");
        }
    }

    public List<String> inputs() {
        return arguments.inputs();
    }

    public String output() {
        return arguments.text("output");
    }

    /** The value of an option, named without its dashes; "true" for a flag. */
    public @Nullable String option(String name) {
        return arguments.optional(name);
    }

    public boolean has(String name) {
        return arguments.has(name);
    }

    /** The depth maps or masks that were named. */
    public @Nullable String maps() {
        return has("mask") ? arguments.text("mask") : has("depth") ? arguments.text("depth") : null;
    }

    public boolean needsDepth() {
        return verb.needsDepth(arguments);
    }

    public boolean usesDevice() {
        return verb.usesDevice();
    }

    public Pairing.Kind mapKind() {
        return has("mask") ? Pairing.Kind.MASK : Pairing.Kind.DEPTH;
    }

    public Frames.Link link() {
        return BlurOptions.link(arguments);
    }

    /** Whether each frame's depth is read like the first one's. */
    public boolean followsFirstFrame() {
        return link() != Frames.Link.NONE && needsDepth();
    }

    public Job job() {
        return verb.job(arguments);
    }

    /** All that decides an output, apart from its picture and its map. */
    public String settings() {
        File aperture = has("aperture") ? new File(arguments.text("aperture")) : null;
        return verb.help().name()
                + (has("mask") ? " masked" : "")
                + arguments.summary(INCIDENTAL)
                + (aperture == null ? "" : "\0" + aperture.length() + "@" + aperture.lastModified());
    }

    /** The extension of the outputs in a folder; null for the inputs' own. */
    public @Nullable String format() {
        if (!has("format")) {
            return verb.format(arguments);
        }
        String extension = Arguments.tidy(arguments.text("format")).replaceFirst("^\\.", "");
        checkBits(Format.toWrite(Path.of("FILE." + extension)));
        return extension;
    }

    private void checkBits(Format format) {
        SampleType type = type();
        if (type != null && !format.holds(type)) {
            throw new IllegalArgumentException(
                    format + " cannot hold --bits " + arguments.text("bits") + "; TIFF holds all");
        }
    }

    /** The sample type that was asked for. */
    public @Nullable SampleType type() {
        return switch (has("bits") ? Arguments.tidy(arguments.text("bits")) : "") {
            case "" -> null;
            case "8" -> SampleType.UINT8;
            case "16" -> SampleType.UINT16;
            case "32", "float" -> SampleType.FLOAT;
            default ->
                throw new IllegalArgumentException("--bits must be 8, 16 or 32, not '" + arguments.text("bits") + "'");
        };
    }

    public @Nullable KernelSet kernels() {
        return has("kernels") ? arguments.choice("kernels", KernelSet.values()) : null;
    }

    public ReadOptions reading() {
        ReadOptions options = ReadOptions.DEFAULT
                .maxMegapixels(arguments.number(ReadOptions.MAX_MEGAPIXELS))
                .depthOrientation(
                        arguments.choice("depth-orientation", DepthOrientation.values(), DepthOrientation.AUTO));
        return has("depth-channel") ? options.depthChannel(arguments.text("depth-channel")) : options;
    }

    public WriteOptions writing() {
        WriteOptions options = WriteOptions.DEFAULT.quality(arguments.whole(WriteOptions.QUALITY));
        return has("strip") ? options.strip() : options;
    }
}
