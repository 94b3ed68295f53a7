/**
 * Reads what a test runner reports, so that Tenon knows the tests one by one. Each runner has a
 * parser for its output, and {@code TestResultReader} puts their findings together.
 */
package dev.tenon.check.results;
