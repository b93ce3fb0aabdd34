package dev.lensfx.internal.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ByteSliceTest {
    /** A very large file is mapped, and has no array. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSearchStaysWithinTheSlice(boolean mapped) {
        byte[] bytes = {-1, 0, -1, 7, -1, 3, -1};
        ByteBuffer buffer =
                mapped ? ByteBuffer.allocateDirect(bytes.length).put(bytes).rewind() : ByteBuffer.wrap(bytes);
        ByteSlice slice = new ByteSlice(buffer).slice(1, 5);

        assertThat(slice.find(0xff, 0)).isEqualTo(1);
        assertThat(slice.find(0xff, 2)).isEqualTo(3);
        assertThatThrownBy(() -> slice.find(0xff, 4)).isInstanceOf(MalformedFileException.class);
        assertThatThrownBy(() -> slice.find(0xff, 5)).isInstanceOf(MalformedFileException.class);
    }
}
