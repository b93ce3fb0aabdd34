package dev.lensfx.internal.access;

import dev.lensfx.internal.job.JobSpec;
import dev.lensfx.job.Job;

/** What lies behind a {@link Job}. */
public interface JobAccess {
    Backdoor<JobAccess> DOOR = new Backdoor<>(Job.class);

    JobSpec specOf(Job job);
}
