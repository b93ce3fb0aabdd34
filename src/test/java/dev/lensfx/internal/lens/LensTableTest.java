package dev.lensfx.internal.lens;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lensfx.LensFxException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LensTableTest {
    private static final String SINGLET = "50.5 4 1.5 20 60\n-200 2.5 1 20 0\n0 70 0 16 0\n";

    private static List<LensTable.Surface> parse(String text) {
        return LensTable.parse("my.txt", text.getBytes(StandardCharsets.UTF_8)).surfaces();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "\ufeffMy 80 mm f/5\r\nradius\tthickness\tn\tdiameter\tV\r\n50,5\t4\t1,5\t20\t60\r\n"
                        + "\u2212200\t2,5\t1\t20\t\r\n0\t70\t0\t16\t\r\n\t\t\t\t\r\n",
                "r,d,nd,aperture,abbe\n50.5,4,1.5,20,60\n-200,2.5,,20,\n0,70,,16,",
                "50.5, 4, 1.5, 20, 60 # crown\n\n-200, 2.5, 1, 20\n0, 70, 1, 16",
                "50,5;4;1,5;20;60\r-200;2,5;;20\r0;70;;16",
                "\"50,5\",4,\"1,5\",20,60\n-2e2,\"2,5\",1,20,0\n0,70,0,16,0",
                "  50,5\u00a04 1,5 20 60\n -200 2,5 1 20\n 0 70 0 16"
            })
    void aTableReadsAlikeHoweverItWasSaved(String text) {
        assertThat(parse(text)).isEqualTo(parse(SINGLET));
        assertThat(LensTable.parse("my.txt", text.replace("\ufeff", "").getBytes(StandardCharsets.UTF_16))
                        .surfaces())
                .isEqualTo(parse(SINGLET));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "50 4 1.5 20/-200 2 1 20 | it has no stop",
                "50 4 1.5 20/-200 2 1/0 70 0 16 | line 2 has 3 fields",
                "50,5,4,1,5,20/0 70 0 16 | line 1 has 6 fields",
                "# mine/5O 4 1.5 20/0 70 0 16 | line 2 has '5o' in place of a number",
                "0 4 1.5 20/0 70 0 16 | line 2 is a second stop",
                "50 4 20 1.5/0 70 0 16 | line 1 needs an index from 1 to 5",
                "-50 4 1.5 20/200 2 1 20/0 70 0 16 | no light focuses through my.txt: its surfaces "
                        + "do not make it converge",
                "50 4 1.5 20/-200 200 1 20/0 70 0 16 | no light focuses through my.txt: its rays "
                        + "are blocked, or meet inside"
            })
    void anErrorNamesTheLineOrTheReason(String text, String message) {
        assertThatThrownBy(() -> new RayTracer(new LensTable(parse(text.replace('/', '\n')), ""), "my.txt"))
                .isInstanceOf(LensFxException.class)
                .hasMessageContaining(message);
    }

    @Test
    void theSurfacesHaveALimit() {
        assertThatThrownBy(() -> parse("inf 1 1 20\n".repeat(65)))
                .hasMessageContaining("line 65 is past the limit of 64 surfaces");
    }
}
