/**
 * The main loop of a run. It starts an attempt for each task that is ready, lands the ones that
 * pass, and retries the others.
 */
package dev.tenon.run.engine;
