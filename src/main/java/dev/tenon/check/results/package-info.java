/**
 * Reads the output of test runners to get the result of each test. Each runner has its own parser,
 * and {@code TestResultReader} combines their results.
 */
package dev.tenon.check.results;
