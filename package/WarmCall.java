import dev.lensfx.effect.LensFx;
import dev.lensfx.image.Image;
import dev.lensfx.io.Images;
import dev.lensfx.job.Input;
import dev.lensfx.job.Job;
import dev.lensfx.job.Option;
import java.io.IOException;
import java.nio.file.Path;

/** The Java side of benchmark.py. For each byte of standard input it renders once, and prints the seconds. */
public final class WarmCall {
    private WarmCall() {}

    public static void main(String[] words) throws IOException {
        Image photo = Images.read(Path.of("chess.jpg"));
        Input input = Input.of(photo).with(Option.DEPTH, Images.read(Path.of("chess-depth.png")));
        try (LensFx fx = LensFx.open()) {
            while (System.in.read() >= 0) {
                long start = System.nanoTime();
                Job.dof().with("radius", "12").with("blades", "6").render(input, fx);
                System.out.println((System.nanoTime() - start) / 1e9);
            }
        }
    }
}
