/**
 * Implements {@code tenon worker}. It clones the repositories that it serves, and takes jobs until
 * it is stopped.
 */
package dev.tenon.run.worker;
