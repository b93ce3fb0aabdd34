package dev.lensfx.internal.access;

import dev.lensfx.effect.LensFx;
import dev.lensfx.internal.batch.Result;
import dev.lensfx.internal.batch.Setup;
import dev.lensfx.job.Job;
import java.util.List;

/** What lies behind a {@link Job}. */
public interface JobAccess {
    Backdoor<JobAccess> DOOR = new Backdoor<>(Job.class);

    /** Runs the job on a batch's files, on the given devices or else the best. */
    List<Result> run(Job job, Setup setup, List<LensFx> devices);
}
