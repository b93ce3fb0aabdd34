package dev.lensfx;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;

/** A slow test, which runs only if LENSFX_EXHAUSTIVE is set, as it is in .ci/run. */
@Retention(RetentionPolicy.RUNTIME)
@EnabledIfEnvironmentVariable(named = "LENSFX_EXHAUSTIVE", matches = ".+")
public @interface Exhaustive {}
