package dev.tenon.testing;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.api.Tag;

/**
 * Marks a test that needs more than Java, Maven and git, such as a real agent, a browser, Node.js,
 * Temporal, a release or Wine. Only {@code scripts/test --all} installs those and runs it.
 */
@Tag("tools")
@Retention(RetentionPolicy.RUNTIME)
public @interface NeedsTools {}
