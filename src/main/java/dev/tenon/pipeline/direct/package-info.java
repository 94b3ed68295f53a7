/**
 * Implements {@code tenon do}. It runs a small change as a plan of one task that is never
 * committed.
 */
package dev.tenon.pipeline.direct;
