/**
 * Creates the sample project of {@code tenon demo}. A recorded agent builds it, so no model is
 * needed.
 */
package dev.tenon.pipeline.demo;
