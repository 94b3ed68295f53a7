/**
 * Combines the tests of one commit with the code of another. This lets Tenon run the old tests on
 * the new code, and check that the new tests fail on the old code.
 */
package dev.tenon.check.testchanges;
