package dev.lensfx.internal.device;

import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.pixels.Pane;
import dev.lensfx.internal.pixels.Region;
import org.jspecify.annotations.Nullable;

/**
 * Blurs a photo and its gain map in one run of an effect. The gain serves as alpha, so the premultiplied colour is the
 * HDR light. After the blur, the straight colour is the SDR picture, and alpha is the new gain.
 *
 * @param inner a blur in linear light, already fitted to its picture
 * @param span the stops from the smallest gain to the largest
 * @param stops by how many stops the gain rises when the stored alpha falls by 1
 */
public record GainWeightedPasses(Passes inner, float span, float stops) implements Passes, Transfer.Bundled {
    @Override
    public KernelLauncher program(Workspace workspace) {
        return inner instanceof Transfer.Bundled bundled ? bundled.program(workspace) : Transfer.program(workspace);
    }

    @Override
    public DeviceImage render(Workspace workspace, DeviceImage input) {
        KernelLauncher program = program(workspace);
        DeviceImage weighted = workspace.replacing(input);
        program.run("level_to_weight", input, span, stops, weighted);
        workspace.moveOn(input, weighted);
        DeviceImage blurred = inner.render(workspace, weighted);
        workspace.moveOn(weighted, blurred);
        DeviceImage result = workspace.replacing(blurred);
        program.runOn(workspace.wanted(), "weight_to_level", blurred, span, stops, result);
        workspace.moveOn(blurred, result);
        return result;
    }

    @Override
    public @Nullable CocMap coc() {
        return inner.coc();
    }

    @Override
    public boolean dithers() {
        return inner.dithers();
    }

    @Override
    public int reach(Region whole) {
        return inner.reach(whole);
    }

    @Override
    public int planes(int channels, boolean usesImages) {
        return inner.planes(channels, usesImages) + channels;
    }

    @Override
    public int padding(Region whole) {
        return inner.padding(whole);
    }

    @Override
    public int alignment() {
        return inner.alignment();
    }

    @Override
    public Passes in(Pane pane) {
        return new GainWeightedPasses(inner.in(pane), span, stops);
    }
}
