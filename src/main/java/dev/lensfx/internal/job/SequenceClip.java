package dev.lensfx.internal.job;

import dev.lensfx.internal.batch.InputSpec;
import dev.lensfx.internal.batch.Sources;
import dev.lensfx.internal.render.Frame;
import java.nio.file.Path;

/** An image sequence as a {@link Clip}. */
public final class SequenceClip implements Clip {
    private final JobInputs inputs;
    private final BatchTimeline timeline;

    public SequenceClip(Path pattern, JobSpec job) {
        this.inputs = new JobInputs(job, null);
        this.timeline = new BatchTimeline(job, inputs.findAll(InputSpec.of(pattern)));
    }

    @Override
    public int count() {
        return timeline.files().size();
    }

    @Override
    public Frame frame(int index) {
        return timeline.timed(index);
    }

    @Override
    public Sources sources(int index) {
        return inputs.sources(JobInputs.checked(timeline.files().get(index)));
    }

    @Override
    public void close() {}
}
