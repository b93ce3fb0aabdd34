package dev.lensfx.internal.batch;

import dev.lensfx.internal.render.Frame;
import dev.lensfx.internal.render.RenderTarget;
import dev.lensfx.internal.render.Result;

/** What a batch does to each picture before it is saved. Several threads call it at once. */
@FunctionalInterface
public interface PictureTask {

    Result loadAndRender(Sources sources, Frame frame, RenderTarget target);
}
