/**
 * Implements {@code tenon build}. It chains planning, the run, the review and verification in one
 * flow.
 */
package dev.tenon.pipeline.build;
