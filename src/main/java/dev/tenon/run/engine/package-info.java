/**
 * The main loop of a run. It starts an attempt for each task that is ready, lands the ones that
 * pass, and retries the others. A {@code TaskExecutor} decides whether the work is done on this
 * machine or on workers.
 */
package dev.tenon.run.engine;
