package dev.tenon.testing;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.api.Tag;

/**
 * Marks a test that is slow by its nature: it uses huge inputs, or repeats a run for every point of
 * a crash or every plan format. Only {@code scripts/test --all} runs it, unless it is named.
 */
@Tag("stress")
@Retention(RetentionPolicy.RUNTIME)
public @interface StressTest {}
