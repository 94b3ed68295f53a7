/**
 * Combines the tests of one commit with the code of another. Old tests can then judge new code, and
 * new tests can show that they fail without it.
 */
package dev.tenon.check.testchanges;
