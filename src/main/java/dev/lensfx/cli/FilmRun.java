package dev.lensfx.cli;

import dev.lensfx.internal.batch.Work;
import dev.lensfx.internal.job.FilmJob;
import dev.lensfx.internal.job.Opening;
import dev.lensfx.internal.setting.Values;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;

/** Carries out a {@link Request} for a film. */
final class FilmRun {
    /** Without a terminal, a line says how far it is, so many times. */
    private static final int LINES = 10;

    private FilmRun() {}

    static boolean takes(Request request) {
        return (request.inputs().size() == 1 && FilmJob.isFilm(request.inputs().get(0)))
                || FilmJob.isFilm(request.output());
    }

    /** Returns the exit status. */
    static int run(Request request, Console console) {
        String input = request.inputs().get(0);
        if (request.inputs().size() > 1 || !FilmJob.isFilm(input)) {
            throw new IllegalArgumentException(request.output() + " names a film, which needs one film as its INPUT");
        }
        Values options = request.run();
        options.reject(List.of(Request.REPORT, Request.PROFILE), "does not go with a film");

        Work work = request.job().work(new DownloadProgress(console));
        try (Opening opening = new Opening(
                work,
                request.job().usesDevice() && !options.get(Request.DRY_RUN),
                options.find(Request.DEVICE),
                options.find(Request.KERNELS),
                false,
                warning -> console.say("lensfx: warning: " + warning))) {
            FilmJob film = new FilmJob(request.job(), Path.of(input), Path.of(request.output()));
            if (options.get(Request.DRY_RUN)) {
                console.say(input + " (" + film.frames() + " frames) -> " + film.output());
                return 0;
            }
            FilmJob.Ended ended = withProgress(film, console, progress -> film.run(work, opening.devices(), progress));
            console.say(ended.statusLine());
            ended.warnings()
                    .forEach(warning -> console.say("lensfx: warning: " + input + ": " + warning.to(Console.READER)));
            return 0;
        }
    }

    private static FilmJob.Ended withProgress(FilmJob film, Console console, Function<Runnable, FilmJob.Ended> run) {
        AtomicLong done = new AtomicLong();
        ProgressBar bar = Progress.bar(console, new ProgressBarBuilder().setInitialMax(film.frames()));
        try {
            return run.apply(() -> {
                long count = done.incrementAndGet();
                if (bar != null) {
                    bar.step();
                } else if (count * LINES / film.frames() > (count - 1) * LINES / film.frames()) {
                    console.say("[" + count + "/" + film.frames() + "] frames");
                }
            });
        } finally {
            if (bar != null) {
                bar.close();
                console.err().println();
            }
        }
    }
}
