/**
 * Runs commands against one commit, on this machine or on a worker. Wrappers add cached results and
 * retries of flaky tests.
 */
package dev.tenon.run.checkrunner;
