/**
 * Implements {@code tenon run}, which carries out a plan. This package chooses the branch and
 * reports the result, and {@code run.engine} does the work.
 */
package dev.tenon.run;
