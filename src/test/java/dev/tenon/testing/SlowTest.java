package dev.tenon.testing;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.api.Tag;

/**
 * Marks a test that is slow by its nature: it uses huge inputs, repeats a run many times, or takes
 * many features through the whole pipeline. Only {@code scripts/test --all} runs it, unless it is
 * named.
 */
@Tag("slow")
@Retention(RetentionPolicy.RUNTIME)
public @interface SlowTest {}
