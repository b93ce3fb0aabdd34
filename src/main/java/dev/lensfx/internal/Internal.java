package dev.lensfx.internal;

import java.lang.annotation.Documented;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** Public only so that another package of lensfx can reach it. It is not API and may change in any release. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
public @interface Internal {}
