package dev.lensfx.effect;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs a test that takes a {@link TestDevice} on each of {@link TestDevice#chosen}. */
@Retention(RetentionPolicy.RUNTIME)
@ParameterizedTest
@MethodSource("dev.lensfx.effect.TestDevice#chosen")
public @interface OnEveryDevice {}
