/**
 * Checks the tests themselves. It runs old tests on new code to see whether work has changed what
 * the project expects, and new tests on old code to see whether they can fail.
 */
package dev.tenon.run.tests;
