package dev.lensfx.internal.job;

import dev.lensfx.internal.depth.estimate.DownloadListener;

/** What a {@code Job} wraps: the work, and whether a missing depth model may be downloaded for it. */
public record JobRequest(JobSpec spec, DownloadListener downloads) {}
