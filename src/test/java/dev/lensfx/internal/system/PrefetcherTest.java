package dev.lensfx.internal.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class PrefetcherTest {
    @Test
    void itemsComeInOrderAndTheSourceIsNotAskedAfterItsEnd() {
        Iterator<Optional<String>> source = List.of(Optional.of("a"), Optional.of("b"), Optional.<String>empty())
                .iterator();
        try (Prefetcher<String> items = new Prefetcher<>("test", source::next)) {
            assertThat(items.next()).isEqualTo("a");
            assertThat(items.next()).isEqualTo("b");
            assertThat(items.next()).isNull();
            assertThat(items.next()).isNull();
        }
    }

    @Test
    void itStaysOneItemAheadAndClosingWaitsForThat() {
        AtomicInteger fetched = new AtomicInteger();
        try (Prefetcher<Integer> items = new Prefetcher<>("test", () -> Optional.of(fetched.incrementAndGet()))) {
            assertThat(items.next()).isEqualTo(1);
        }
        assertThat(fetched).hasValue(2);
    }

    @Test
    void aFailureComesAfterTheItemsBeforeIt() {
        AtomicInteger divisor = new AtomicInteger(1);
        try (Prefetcher<Integer> items = new Prefetcher<>("test", () -> Optional.of(6 / divisor.getAndDecrement()))) {
            assertThat(items.next()).isEqualTo(6);
            assertThatThrownBy(items::next).isInstanceOf(ArithmeticException.class);
        }
    }
}
